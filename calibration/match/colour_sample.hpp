#pragma once

#include <vector>

#include "core/image.hpp"
#include "core/rgb.hpp"

namespace stereofuse {

/// What one point looks like in the view to correct, and what it should look like.
struct ColourSample {
  Rgb source;
  Rgb target;
  Point place;  ///< In the view to correct.
  float weight = 1;
};

using ColourSamples = std::vector<ColourSample>;

}  // namespace stereofuse
