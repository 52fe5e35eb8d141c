#pragma once

#include <span>
#include <vector>

#include "core/image/proxy.hpp"
#include "pipeline/jobs/calibrate/calibrate.hpp"
#include "pipeline/jobs/calibrate/chart_shot.hpp"
#include "pipeline/report/report.hpp"

namespace stereofuse::report {

/// Shows how well a profile fits its chart.
class CalibrateReporter {
 public:
  /// Takes the shots in order.
  void add(const ChartShot& shot);
  [[nodiscard]] Report finish(const CalibrateOptions& options, std::span<const View> views,
                              const CalibrateResult& result, const JobControl& control) const;

 private:
  struct Shot {
    Frame picture;
    std::vector<Point> patches;  ///< The positions of their centres.
  };

  std::vector<Shot> shots_;  ///< The first few.
};

}  // namespace stereofuse::report
