#pragma once

#include "pipeline/jobs/match/match.hpp"
#include "pipeline/report/report.hpp"
#include "stereo/defects/defect_tracker.hpp"

namespace stereofuse::report {

/// What is still past its limit in a match's output.
struct Residuals {
  DefectTracker::Findings colour;
  DefectTracker::Findings local;
  DefectTracker::Findings vertical;
};

/// Gives `report`, which has its length, its verdict, figures and findings.
void judge_match(const MatchOptions& options, const MatchResult& result, const Residuals& left,
                 Report& report);

}  // namespace stereofuse::report
