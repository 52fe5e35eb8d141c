#pragma once

#include <deque>
#include <mutex>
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
class FuseReporter {
 public:
  FuseReporter(const SensorPair& pair, double frame_rate, ColourPass look);

  /// Each of these takes every frame in order, on a thread of its own, and the sources come first.
  void add_sources(std::span<const Frame> frames, const ColourEvidence& evidence);
  void add_output(const Frame& fused);

  Report finish(const FuseResult& result, const JobControl& control);

 private:
  /// Has pictures only where the frame may be measured or shown.
  struct Sources {
    FrameRole role;
    Frame detail;
    Frame colour;
    ColourPairs pairs;
  };

  const SensorPair& pair_;
  ColourPass look_;
  Size size_;
  std::mutex mutex_;
  std::deque<Sources> waiting_;
  ShotLog shots_;
  Gallery gallery_;
  DefectTracker residual_;
  RunningMean difference_;
  PlotLine before_;
  PlotLine after_;
};

}  // namespace stereofuse::report
