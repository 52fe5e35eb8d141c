#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/colour/rgb.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// In pixels, clockwise from the top left as the chart is read.
using Quad = std::array<Point, 4>;

/// The safe inner part of each of a ColorChecker's 24 patches, dark skin first, in a picture of
/// R'G'B' up to some 2000 pixels wide. The chart may be turned, mirrored, bent by the lens,
/// blurred, dark or under a cast; its patches must be about 8 pixels wide or more, and all in the
/// picture.
std::optional<std::vector<Quad>> find_colour_checker(const Image<Rgb>& picture);

/// The same for any flat chart, from the outer corners of its grid, the first at the first patch.
std::vector<Quad> patches_within(const Quad& corners, Size grid);

}  // namespace stereofuse
