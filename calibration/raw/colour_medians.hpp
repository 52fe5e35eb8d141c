#pragma once

#include "core/colour/rgb.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// A 3 by 3 median of red minus green and of blue minus green, against a demosaic's false colours.
void median_colour_differences(Image<Rgb>& picture);

/// A 5 by 5 median of a* and b* that leaves L* alone. The picture is linear sRGB.
void denoise_chroma(Image<Rgb>& picture);

}  // namespace stereofuse
