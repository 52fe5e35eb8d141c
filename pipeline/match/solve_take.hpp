#pragma once

#include "pipeline/front_end/cameras.hpp"
#include "pipeline/match/match.hpp"
#include "pipeline/report/report_file.hpp"

namespace stereofuse {

/// `match` by analysis: finds sync, alignment and colour, and writes what `options` ask for.
MatchResult solve_take(const MatchOptions& options, const Cameras& cameras,
                       report::ReportFile& page, const JobControl& control);

}  // namespace stereofuse
