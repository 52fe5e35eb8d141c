#pragma once

#include "stereo/colour/colour_tracker.hpp"
#include "stereo/colour/frame_colour.hpp"
#include "stereo/stage/findings.hpp"
#include "stereo/stage/frame_stage.hpp"

namespace stereofuse {

/// Marks a frame whose correction is held, since something hides much of one view.
struct HeldCorrection {};

/// Matches the views' colours as a whole, and gives each frame its `FrameColours`.
class ColourStage final : public FrameStage {
 public:
  ColourStage(const ColourOptions& options, const Rig& rig, const Schedule& schedule,
              const FrameColours& known = {});

  void accumulate(const FrameState& frame) override;
  void solve(FrameState& frame) override;
  [[nodiscard]] int look_ahead() const override { return tracker_.look_ahead(); }

 private:
  [[nodiscard]] bool is_obstructed(const ColourEvidence& evidence);

  ColourTracker tracker_;
  float forgetting_;                     ///< For each frame.
  std::vector<float> usual_agreements_;  ///< For each link, in this shot.
  std::deque<bool> held_;
};

void add_stages(Stages& stages, const ColourOptions& options, const StageContext& context);

}  // namespace stereofuse
