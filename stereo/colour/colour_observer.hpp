#pragma once

#include <span>
#include <utility>
#include <vector>
#include "stereo/stage/frame_stage.hpp"

#include "calibration/match_method.hpp"
#include "core/image/frame.hpp"
#include "core/image/proxy.hpp"
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/rig/rig.hpp"

namespace stereofuse {

/// Gives each frame its `ColourEvidence`.
class ColourObserver final : public FrameStage {
 public:
  ColourObserver(Rig rig, MatchMethod method) : rig_(std::move(rig)), method_(method) {}

  void measure(FrameState& frame) const override;

 private:
  [[nodiscard]] std::vector<ColourPairs> pairs_of(std::span<const Proxy> proxies, FlowEffort effort,
                                                  int count, const CoordinateMap& alignment) const;

  Rig rig_;
  MatchMethod method_;
};

}  // namespace stereofuse
