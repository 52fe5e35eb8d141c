#pragma once

#include <vector>

#include "pipeline/jobs/check/check.hpp"
#include "pipeline/jobs/check/check_moment.hpp"
#include "stereo/defects/defect_tracker.hpp"

namespace stereofuse {

/// Sums up the frames of a check into its result.
class CheckTally {
 public:
  CheckTally(const DefectLimits& limits, double frame_rate);

  void add(const CheckMoment& moment);
  /// Warns of views that could not be compared.
  CheckResult finish(std::span<const View> views, const ViewGraph& graph,
                     const JobControl& control);

 private:
  std::vector<DefectTracker> trackers_;
  CheckResult result_;
};

}  // namespace stereofuse
