#pragma once

#include <optional>
#include <vector>
#include "calibration/match_method.hpp"
#include "core/before_and_after.hpp"
#include "fusion/local/surface_cells.hpp"
#include "stereo/stage/findings.hpp"
#include "stereo/stage/frame_stage.hpp"

namespace stereofuse {

/// How the views of an analysis frame differ in colour.
struct ColourFigures {
  std::optional<SurfaceDifference> surfaces_before;
  std::optional<SurfaceDifference> surfaces_after;
};

/// Measures what all the stages before it leave of the colour difference, on a correspondence that
/// the local match did not use. Warns of views that no match reached, and of held corrections.
class ColourFiguresStage final : public FrameStage {
 public:
  ColourFiguresStage(MatchMethod method, const StageContext& context);

  void render(FrameState& frame) const override;
  void deliver(const FrameState& frame) override;
  void finish() override;

 private:
  void warn_of_unmatched_views() const;

  StageContext context_;
  std::vector<bool> is_matched_;
  RunningMean mean_;
  RunningMean surfaces_;
};

}  // namespace stereofuse
