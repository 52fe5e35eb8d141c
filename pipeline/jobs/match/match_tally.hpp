#pragma once

#include <vector>

#include "pipeline/jobs/match/match.hpp"
#include "pipeline/jobs/match/match_moment.hpp"
#include "stereo/alignment/disparity_gauge.hpp"
#include "stereo/colour/colour_gauge.hpp"

namespace stereofuse {

/// Keeps count of what a match finds and does, for its result.
class MatchTally {
 public:
  void add(const MatchMoment& moment);

  /// Fills in `result`, which already names the views, and warns of what could not be done.
  void report(const MatchOptions& options, const Rig& rig, MatchResult& result,
              const JobControl& control) const;

 private:
  DisparityGauge disparity_gauge_;
  ColourGauge colour_gauge_;
  std::vector<Shot> shots_;
  std::vector<bool> ever_matched_;
  std::vector<double> total_blurs_;  ///< For each view, in pixels.
  std::int64_t frames_ = 0;
};

}  // namespace stereofuse
