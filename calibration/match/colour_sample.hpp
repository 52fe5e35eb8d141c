#pragma once

#include <vector>

#include "core/colour/rgb.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// What one point looks like in the view to correct, and what it should look like.
struct ColourSample {
  Rgb source;
  Rgb target;
  Point position;  ///< In the view to correct.
  float weight = 1;
};

using ColourSamples = std::vector<ColourSample>;

}  // namespace stereofuse
