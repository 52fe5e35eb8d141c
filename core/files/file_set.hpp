#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

namespace stereofuse {

/// Files known by what they are and not by their names, so that every link and spelling is found.
class FileSet {
 public:
  void add(const std::filesystem::path& file);
  [[nodiscard]] bool contains(const std::filesystem::path& file) const;

 private:
  std::set<std::pair<std::uint64_t, std::uint64_t>> devices_and_inodes_;
  /// By device, size and time of change. A card that ignores case, mounted through FUSE, gives each
  /// spelling of a name an inode of its own.
  std::multimap<std::array<std::int64_t, 4>, std::filesystem::path> by_stamp_;
};

}  // namespace stereofuse
