#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "calibration/correction/colour_pass.hpp"
#include "pipeline/jobs/match/match.hpp"
#include "pipeline/jobs/match/match_moment.hpp"
#include "pipeline/report/gallery.hpp"
#include "pipeline/report/shot_log.hpp"
#include "stereo/defects/defect_tracker.hpp"

namespace stereofuse::report {

/// Watches a match, and judges what it leaves by the default limits of `check`.
class MatchReporter {
 public:
  MatchReporter(double frame_rate, ColourPass look);

  void add(const MatchMoment& moment);
  Report finish(const MatchOptions& options, std::span<const View> views, const MatchResult& result,
                const JobControl& control);

 private:
  /// One fault's size through the take.
  struct Trend {
    DefectTracker left_over;
    PlotLine before;
    PlotLine after;

    void add(double seconds, const std::optional<BeforeAndAfter>& sizes);
  };

  std::optional<BeforeAndAfter> measure_colour(const MatchMoment& moment);
  void follow_brightness(const MatchMoment& moment, double seconds);
  [[nodiscard]] Plot brightness_plot(int view_count) const;
  [[nodiscard]] Table links_table(const MatchResult& result) const;

  ColourPass look_;
  ShotLog shots_;
  Gallery gallery_;
  Trend colour_;
  Trend vertical_;
  std::vector<RunningMean> links_;
  bool judges_all_views_ = true;
  std::map<int, PlotLine> brightness_;  ///< By view.
};

}  // namespace stereofuse::report
