#pragma once

#include <vector>

#include "pipeline/check/check.hpp"
#include "pipeline/check/check_moment.hpp"
#include "stereo/defects/defect_tracker.hpp"

namespace stereofuse {

/// Sums up the frames of a check into its result.
class CheckTally {
 public:
  CheckTally(const DefectLimits& limits, double frame_rate);

  void add(const CheckMoment& moment);
  CheckResult finish(std::span<const View> views);

 private:
  std::vector<DefectTracker> trackers_;
  CheckResult result_;
};

}  // namespace stereofuse
