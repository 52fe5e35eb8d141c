#pragma once

#include "stereo/colour/colour_tracker.hpp"
#include "stereo/colour/frame_colour.hpp"
#include "stereo/stage/findings.hpp"
#include "stereo/stage/frame_stage.hpp"

namespace stereofuse {

/// Matches the views' colours as a whole, and gives each frame its `FrameColours`.
class ColourStage final : public FrameStage {
 public:
  ColourStage(const ColourOptions& options, const Rig& rig, const Schedule& schedule,
              const FrameColours& known = {});

  void accumulate(const FrameState& frame) override {
    tracker_.push(frame.evidence.find<ColourEvidence>());
  }
  void solve(FrameState& frame) override { frame.solution.put(FrameColours{tracker_.pop()}); }
  [[nodiscard]] int look_ahead() const override { return look_ahead_; }

 private:
  ColourTracker tracker_;
  int look_ahead_;
};

void add_stages(Stages& stages, const ColourOptions& options, const StageContext& context);

}  // namespace stereofuse
