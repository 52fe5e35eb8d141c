#include "stereo/alignment/disparity_gauge.hpp"

#include <cmath>

#include "core/statistics.hpp"

namespace stereofuse {

void DisparityGauge::add(const GeometryEvidence& evidence, const PairWarp& warp) {
  if (!evidence.fit) {
    return;
  }
  const auto pixels = [&](const Misalignment& corrected) {
    std::vector<float> sizes;
    sizes.reserve(evidence.fit->inliers.size());
    for (const PointMatch& match : evidence.fit->inliers) {
      sizes.push_back(std::abs(corrected.disparity(match).y));
    }
    return median(std::move(sizes)) * warp.shape.pixels_in_unit;
  };
  mean_.add({pixels({}), pixels(warp.misalignment) / warp.crop.scale}, 1);
}

}  // namespace stereofuse
