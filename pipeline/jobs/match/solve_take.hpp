#pragma once

#include "pipeline/jobs/match/match.hpp"
#include "pipeline/report/report_file.hpp"
#include "pipeline/stream/front_end/cameras.hpp"

namespace stereofuse {

/// `match` by analysis: finds sync, alignment and colour, and writes what `options` ask for.
MatchResult solve_take(const MatchOptions& options, const Cameras& cameras,
                       report::ReportFile& page, const JobControl& control);

}  // namespace stereofuse
