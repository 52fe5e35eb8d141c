#pragma once

#include <array>
#include <span>
#include <vector>

#include "pipeline/jobs/check/check.hpp"
#include "pipeline/jobs/check/check_moment.hpp"
#include "pipeline/report/gallery.hpp"
#include "pipeline/report/shot_log.hpp"

namespace stereofuse::report {

/// Watches a check, and shows what it finds.
class CheckReporter {
 public:
  explicit CheckReporter(double frame_rate);

  void add(const CheckMoment& moment);
  Report finish(std::span<const View> views, const CheckResult& result, const JobControl& control);

 private:
  ShotLog shots_;
  Gallery gallery_;
  std::array<PlotLine, defect_kinds.size()> lines_;
};

}  // namespace stereofuse::report
