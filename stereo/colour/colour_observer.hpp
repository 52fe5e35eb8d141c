#pragma once

#include "calibration/match_method.hpp"
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/rig/rig.hpp"
#include "stereo/stage/frame_stage.hpp"

namespace stereofuse {

/// Gives each frame its `ColourEvidence`.
class ColourObserver final : public FrameStage {
 public:
  ColourObserver(Rig rig, MatchMethod method) : rig_(std::move(rig)), method_(method) {}

  void measure(FrameState& frame) const override;

 private:
  void measure_thumbnails(const FrameState& frame, ColourEvidence& evidence) const;
  void measure_proxies(const FrameState& frame, ColourEvidence& evidence) const;
  [[nodiscard]] ColourPairs without_excluded(ColourPairs pairs, const Link& link) const;

  Rig rig_;
  MatchMethod method_;
};

}  // namespace stereofuse
