#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "calibration/profile/camera_profile.hpp"
#include "pipeline/input/view.hpp"

namespace stereofuse {

/// A profile for each view, from one file for all or one for each; none from no files.
std::vector<CameraProfile> load_profiles(std::span<const std::filesystem::path> files,
                                         std::size_t view_count);

/// Has the views read as ordinary SDR in sRGB's primaries, which is what a profile takes and gives,
/// and counts the profiles among their files, so that no output replaces one. Refuses a bad profile
/// before any work is done.
std::vector<View> ready_for_profiles(std::vector<View> views,
                                     std::span<const std::filesystem::path> files);

}  // namespace stereofuse
