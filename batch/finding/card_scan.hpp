#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <vector>

#include "batch/finding/clip.hpp"
#include "batch/take.hpp"

namespace stereofuse {

/// Whether a file or folder is none of the footage.
using Exclusion = std::function<bool(const std::filesystem::path&)>;

/// A clip for each video, picture and RAW file in and below `roots`, in order of name. A root may
/// be a file. Hidden files and sidecars are left out. Whatever else looks like footage is added to
/// `unused`: as skipped where it is meant to be left out, and as unpaired where it cannot be read.
std::vector<Clip> scan_cards(std::span<const std::filesystem::path> roots,
                             const Exclusion& is_excluded, Shoot& unused);

}  // namespace stereofuse
