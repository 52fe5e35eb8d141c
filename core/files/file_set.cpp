#include "core/files/file_set.hpp"

#include <sys/stat.h>

#include <algorithm>

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

std::array<std::int64_t, 4> stamp_of(const struct stat& status) {
  return {static_cast<std::int64_t>(status.st_dev), status.st_size, status.st_mtim.tv_sec,
          status.st_mtim.tv_nsec};
}

/// Whether the folder at which two paths part lists both names. It lists a file only once, however
/// many spellings lead to it, so this needs no knowledge of how the file system folds names.
bool are_listed_apart(const fs::path& first, const fs::path& second) {
  std::error_code ignored;
  const fs::path a = fs::canonical(first, ignored);
  const fs::path b = fs::canonical(second, ignored);
  const auto [in_a, in_b] = std::mismatch(a.begin(), a.end(), b.begin(), b.end());
  if (in_a == a.end() || in_b == b.end()) {
    return a != b;
  }
  fs::path folder;
  std::for_each(a.begin(), in_a, [&](const fs::path& name) { folder /= name; });
  int listed = 0;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    const fs::path name = entry.path().filename();
    listed += name == *in_a || name == *in_b ? 1 : 0;
  }
  return listed == 2;
}

}  // namespace

void FileSet::add(const fs::path& file) {
  if (struct stat status{}; stat(file.c_str(), &status) == 0) {
    const bool is_new = devices_and_inodes_.emplace(status.st_dev, status.st_ino).second;
    if (is_new && S_ISREG(status.st_mode)) {
      by_stamp_.emplace(stamp_of(status), file);
    }
  }
}

bool FileSet::contains(const fs::path& file) const {
  struct stat status{};
  if (stat(file.c_str(), &status) != 0) {
    return false;
  }
  const auto [first, last] = by_stamp_.equal_range(stamp_of(status));
  return devices_and_inodes_.contains({status.st_dev, status.st_ino}) ||
         std::any_of(first, last,
                     [&](const auto& twin) { return !are_listed_apart(twin.second, file); });
}

}  // namespace stereofuse
