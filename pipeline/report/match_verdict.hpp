#pragma once

#include "pipeline/match/match.hpp"
#include "pipeline/report/report.hpp"
#include "stereo/defects/defect_tracker.hpp"

namespace stereofuse::report {

/// What is still past its limit in a match's output.
struct Leftovers {
  DefectTracker::Findings colour;
  DefectTracker::Findings vertical;
};

/// Gives `report`, which has its length, its verdict, figures and findings.
void judge_match(const MatchOptions& options, const MatchResult& result, const Leftovers& left,
                 Report& report);

}  // namespace stereofuse::report
