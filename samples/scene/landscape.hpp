#pragma once

#include <vector>

#include "samples/scene/layer.hpp"

namespace stereofuse::sample {

/// Balloons over tulip fields and mountains, furthest first. The scenery reaches `half_width` to
/// each side of the centre.
std::vector<Layer> paint_landscape(float half_width, int picture_height);

/// A third of a percent of a 16:9 picture, and so near that its parallax is more than its width.
/// `sheen` multiplies its colours.
Layer paint_butterfly(int picture_height, Rgb sheen);

}  // namespace stereofuse::sample
