#pragma once

#include "core/image/orientation.hpp"
#include "video/metadata/camera_settings.hpp"
#include "video/metadata/tiff_directory.hpp"

namespace stereofuse {

/// What turns the picture upright, by the main Exif directory.
Orientation exif_orientation(const TiffDirectory& main);

/// How far a Fujifilm or Nintendo stereo camera asks for the right eye to be moved to the right of
/// the left eye, as a part of the width; zero where it does not say.
double exif_parallax(const TiffDirectory& main);

/// Nothing unless ISO, aperture and shutter are all recorded.
std::optional<CameraSettings> exif_camera_settings(const TiffDirectory& main);

}  // namespace stereofuse
