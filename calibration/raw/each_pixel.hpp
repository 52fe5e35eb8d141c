#pragma once

#include <oneapi/tbb/parallel_for.h>

#include "core/image/image.hpp"

namespace stereofuse {

/// Calls `visit(x, y)` for every pixel, with the rows in parallel.
template <typename Visit>
void each_pixel(Size size, const Visit& visit) {
  tbb::parallel_for(0, size.height, [&](int y) {
    for (int x = 0; x < size.width; ++x) {
      visit(x, y);
    }
  });
}

/// Puts `change(pixel)` in each pixel's position.
template <typename Pixel, typename Change>
void change_pixels(Image<Pixel>& image, const Change& change) {
  each_pixel(image.size(), [&](int x, int y) { image(x, y) = change(image(x, y)); });
}

}  // namespace stereofuse
