#pragma once

#include <span>
#include <vector>

#include "calibration/correction/colour_pass.hpp"
#include "core/before_and_after.hpp"
#include "pipeline/jobs/fuse/fuse.hpp"
#include "pipeline/report/gallery.hpp"
#include "pipeline/report/shot_log.hpp"
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/defects/defect_tracker.hpp"

namespace stereofuse::report {

/// Watches a fusion, and measures its very output against the colour view.
class FuseReporter final : public FrameStage {
 public:
  FuseReporter(const SensorPair& pair, double frame_rate, ColourPass look);

  void deliver(const FrameState& frame) override;
  Report report(const FuseResult& result, const JobControl& control);

 private:
  const SensorPair& pair_;
  ColourPass look_;
  Size size_;

  ShotLog shots_;
  Gallery gallery_;
  DefectTracker residual_;
  RunningMean difference_;
  PlotLine before_;
  PlotLine after_;
};

}  // namespace stereofuse::report
