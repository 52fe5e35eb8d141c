#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "video/side_tracks.hpp"

namespace stereofuse {

/// Seconds by which time must jump to be a break in the clock rather than a pause in the pictures.
constexpr double longest_pause = 10;

/// Bytes through which one clock runs.
struct ClockRun {
  std::filesystem::path file;     ///< The first that it lies in.
  std::vector<FileRange> ranges;  ///< Empty for a file that cannot be cut.
};

/// A recording's chapter files as runs. MPEG's transport and program streams may be cut anywhere
/// and joined by `cat`, so they are joined here where their clock runs on, and split where it
/// jumps. Any other file is one run.
std::vector<ClockRun> find_clock_runs(std::span<const std::filesystem::path> files);

}  // namespace stereofuse
