#pragma once

#include <algorithm>
#include <cmath>

#include "core/image/sample_coding.hpp"
#include "tests/support/painted_frames.hpp"

namespace stereofuse::test {

/// The furthest that a kernel strays from `twin(colour, position)` on each pixel, in codes.
template <typename Twin>
float worst_residual(const Twin& twin, const Frame& source, const Frame& result) {
  const SampleCoding coding(source.format());
  float worst = 0;
  for (int plane = 0; plane < 3; ++plane) {
    const Size block = source.format().block(plane);
    for (int y = 0; y < source.plane_size(plane).height; ++y) {
      for (int x = 0; x < source.plane_size(plane).width; ++x) {
        float sum = 0;
        for (int i = 0; i < block.area(); ++i) {
          const int px = std::min(x * block.width + i % block.width, source.size().width - 1);
          const int py = std::min(y * block.height + i / block.width, source.size().height - 1);
          const Rgb colour = coding.colour(codes_at(source, px, py));
          sum += coding.codes(twin(colour, normalise(point(px, py), source.size())))[plane];
        }
        const auto actual = static_cast<float>(code_at(result, plane, x, y));
        worst = std::max(worst, std::abs(actual - sum / static_cast<float>(block.area())));
      }
    }
  }
  return worst;
}

}  // namespace stereofuse::test
