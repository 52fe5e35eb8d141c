#pragma once

#include "pipeline/jobs/match/match.hpp"
#include "pipeline/stream/front_end/cameras.hpp"

namespace stereofuse {

/// `match` from the solve that `options` name, with no analysis. The excerpt counts from the
/// solve's first frame. Refuses footage that the solve is not of.
MatchResult render_solve(const MatchOptions& options, const Cameras& cameras,
                         const JobControl& control);

}  // namespace stereofuse
