#include "core/files/file_descriptor.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <system_error>
#include <utility>
#include <vector>

namespace stereofuse {

FileDescriptor::FileDescriptor(const std::filesystem::path& file, int flags)
    : number_(open(file.c_str(), flags | O_CLOEXEC)) {
  if (number_ < 0) {
    throw FileError(file, "cannot open: " + std::generic_category().message(errno));
  }
}

FileDescriptor::~FileDescriptor() {
  if (number_ >= 0) {
    close(number_);
  }
}

void FileDescriptor::close_written(const std::filesystem::path& name) {
  if (close(std::exchange(number_, -1)) != 0 && errno != EINTR) {
    throw write_error(name, errno);
  }
}

FileError write_error(const std::filesystem::path& file, int error_number) {
  return {file, "cannot write: " + std::generic_category().message(error_number)};
}

void write_all(int descriptor, std::span<const std::span<const std::uint8_t>> pieces,
               const std::filesystem::path& name) {
  std::vector<iovec> vectors;
  vectors.reserve(pieces.size());
  for (const std::span<const std::uint8_t> piece : pieces) {
    vectors.push_back({const_cast<std::uint8_t*>(piece.data()), piece.size()});
  }
  std::span<iovec> left = vectors;
  while (!left.empty()) {
    const auto count = static_cast<int>(std::min<std::size_t>(left.size(), IOV_MAX));
    const ssize_t written = writev(descriptor, left.data(), count);
    if (written < 0) {
      if (errno == EAGAIN) {  // The program at the other end made the pipe non-blocking.
        pollfd room{.fd = descriptor, .events = POLLOUT};
        poll(&room, 1, -1);
      } else if (errno != EINTR) {
        throw write_error(name, errno);
      }
      continue;
    }
    auto done = static_cast<std::size_t>(written);
    while (!left.empty() && done >= left.front().iov_len) {
      done -= left.front().iov_len;
      left = left.subspan(1);
    }
    if (done > 0) {
      left.front() = {static_cast<std::uint8_t*>(left.front().iov_base) + done,
                      left.front().iov_len - done};
    }
  }
}

}  // namespace stereofuse
