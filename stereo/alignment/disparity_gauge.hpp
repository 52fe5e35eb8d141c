#pragma once

#include <optional>

#include "core/before_and_after.hpp"
#include "stereo/alignment/geometry_observer.hpp"
#include "stereo/alignment/pair_warp.hpp"

namespace stereofuse {

/// Keeps the mean, over analysis frames, of the median vertical disparity of their matches, in
/// pixels.
class DisparityGauge {
 public:
  void add(const GeometryEvidence& evidence, const PairWarp& warp);
  [[nodiscard]] std::optional<BeforeAndAfter> mean() const { return mean_.value(); }

 private:
  RunningMean mean_;
};

}  // namespace stereofuse
