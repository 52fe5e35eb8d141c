#pragma once

#include "pipeline/front_end/cameras.hpp"
#include "pipeline/match/match.hpp"

namespace stereofuse {

/// `match` by analysis: finds sync, alignment and colour, and writes what `options` ask for.
MatchResult solve_take(const MatchOptions& options, const Cameras& cameras,
                       const JobControl& control);

}  // namespace stereofuse
