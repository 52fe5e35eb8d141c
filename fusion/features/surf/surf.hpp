#pragma once

#include <array>
#include <vector>

#include "fusion/features/brightness_ranks.hpp"

// Speeded-Up Robust Features (Bay, Ess, Tuytelaars and Van Gool, 2008).

namespace stereofuse::surf {

class IntegralImage;

struct Blob {
  Point centre;
  float scale = 0;  ///< The sigma that its filter stands for.
  float strength = 0;
  bool is_dark = false;
};

struct Feature {
  Blob blob;
  float angle = 0;  ///< Radians, clockwise from the right.
  std::array<float, 64> descriptor{};
};

/// The `count` strongest maxima of the Hessian's determinant over position and scale, strongest
/// first.
std::vector<Blob> find_blobs(const IntegralImage& integral, int count);

Feature describe(const IntegralImage& integral, const Blob& blob);

/// Both steps, on a picture of at most 8 megapixels. The same at any thread count.
std::vector<Feature> find_features(const GreyBytes& picture, int count);

}  // namespace stereofuse::surf
