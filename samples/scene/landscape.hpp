#pragma once

#include <vector>

#include "samples/scene/layer.hpp"

namespace stereofuse::sample {

/// Balloons over tulip fields and mountains, furthest first. The scenery reaches `half_width` to
/// each side of the centre.
std::vector<Layer> paint_landscape(float half_width, int picture_height);

}  // namespace stereofuse::sample
