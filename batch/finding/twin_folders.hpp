#pragma once

#include <array>
#include <filesystem>
#include <span>
#include <vector>

#include "batch/finding/clip.hpp"

namespace stereofuse {

/// Two folders that may each hold one camera's footage.
struct TwinFolders {
  struct Member {
    std::size_t clip = 0;
    std::filesystem::path place;  ///< Within its folder.
  };

  std::array<std::vector<Member>, 2> sides;  ///< The left one first.
  bool is_unmarked = false;                  ///< Their names do not say which eye is which.
  /// Nothing says that they are two cameras and not two days, so equal names prove nothing.
  bool is_doubtful = false;
};

/// Folders whose names differ only by an eye's mark; and for the clips outside those, two roots, or
/// the only two folders in a single root.
std::vector<TwinFolders> find_twin_folders(std::span<const std::filesystem::path> roots,
                                           std::span<const Clip> clips);

}  // namespace stereofuse
