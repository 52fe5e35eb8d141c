#include "video/metadata/file_bytes.hpp"

#include <algorithm>
#include <climits>
#include <fstream>

#include "core/error.hpp"

namespace stereofuse {

void check_regular_file(const std::filesystem::path& file) {
  std::error_code failure;
  const std::filesystem::file_type type = std::filesystem::status(file, failure).type();
  if (type == std::filesystem::file_type::not_found) {
    throw FileError(file, "no such file");
  }
  if (!failure && type != std::filesystem::file_type::regular) {
    throw FileError(file, "not an ordinary file");
  }
  if (failure || !std::ifstream(file)) {
    throw FileError(file, "cannot open it; is reading it permitted?");
  }
}

std::vector<std::uint8_t> read_still_bytes(const std::filesystem::path& file) {
  check_regular_file(file);
  const std::uintmax_t size = std::filesystem::file_size(file);
  if (size > INT_MAX) {
    throw FileError(file, "a still is limited to 2 GiB");
  }
  std::vector<std::uint8_t> bytes(size);
  if (!std::ifstream(file, std::ios::binary)
           .read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes))) {
    throw FileError(file, "cannot read it to its end");
  }
  return bytes;
}

std::vector<std::uint8_t> read_file_part(const std::filesystem::path& file, std::uint64_t offset,
                                         std::size_t count) {
  std::error_code failure;
  const std::uint64_t size = file_size(file, failure);
  if (failure || offset > size) {  // Also for a pipe, which could not be opened without waiting.
    return {};
  }
  std::vector<std::uint8_t> bytes(std::min<std::uint64_t>(count, size - offset));
  std::ifstream stream(file, std::ios::binary);
  stream.seekg(static_cast<std::streamoff>(offset));
  bytes.resize(stream.read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes)).gcount());
  return bytes;
}

}  // namespace stereofuse
