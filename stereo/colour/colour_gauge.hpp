#pragma once

#include <optional>
#include <span>

#include "core/before_and_after.hpp"
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/colour/frame_colour.hpp"

namespace stereofuse {

/// Keeps the mean CIEDE2000 between corresponding points of analysis frames, as they came and as
/// corrected.
class ColourGauge {
 public:
  void add(const ColourEvidence& evidence, const ViewGraph& graph,
           std::span<const FrameColour> colours);
  [[nodiscard]] std::optional<BeforeAndAfter> mean() const { return mean_.value(); }

 private:
  RunningMean mean_;
};

}  // namespace stereofuse
