#pragma once

#include <filesystem>
#include <string>

#include "calibration/profile/camera_profile.hpp"

namespace stereofuse {

/// The JSON that docs/calibration.md describes.
std::string profile_text(const CameraProfile& profile);

/// Throws a `FileError` with the cause for a file that is damaged or of a newer version.
CameraProfile read_profile(const std::filesystem::path& file);

}  // namespace stereofuse
