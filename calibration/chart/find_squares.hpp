#pragma once

#include <vector>

#include "core/colour/rgb.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// A flat, four-sided area that could be a chart's patch.
struct Square {
  Point centre;
  Point side;  ///< Along one of its edges, and as long as its mean edge.
};

/// How steeply the colour changes at each pixel, whatever the picture's exposure or cast.
Image<float> edge_strength(const Image<Rgb>& picture);

/// The squares among the areas whose edge strength stays below `flatness`.
std::vector<Square> find_squares(const Image<float>& edges, float flatness);

}  // namespace stereofuse
