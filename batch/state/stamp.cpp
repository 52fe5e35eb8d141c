#include "batch/state/stamp.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "batch/fingerprint.hpp"
#include "core/files/file_descriptor.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

std::int64_t modified_of(const struct stat& status) {
  return status.st_mtim.tv_sec * 1'000'000'000 + status.st_mtim.tv_nsec;
}

}  // namespace

bool Stamp::holds_in(const fs::path& folder) const {
  const fs::path file = folder / name;
  struct stat status{};
  if (lstat(file.c_str(), &status) != 0 || !S_ISREG(status.st_mode) || status.st_size != bytes) {
    return false;
  }
  return modified_of(status) == modified ||
         (access(file.c_str(), R_OK) == 0 &&
          sampled_crc(FileDescriptor(file, O_RDONLY), bytes) == crc);
}

bool all_hold_in(std::span<const Stamp> stamps, const fs::path& folder) {
  return std::ranges::all_of(stamps, [&](const Stamp& stamp) { return stamp.holds_in(folder); });
}

std::vector<Stamp> seal_files(const fs::path& folder) {
  std::vector<Stamp> stamps;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const FileDescriptor file(entry.path(), O_RDONLY);
    struct stat status{};
    if (fdatasync(file.number()) != 0 || fstat(file.number(), &status) != 0) {
      throw write_error(entry.path(), errno);
    }
    stamps.push_back({entry.path().filename(), status.st_size, modified_of(status),
                      sampled_crc(file, status.st_size)});
  }
  std::ranges::sort(stamps, {}, &Stamp::name);
  return stamps;
}

}  // namespace stereofuse
