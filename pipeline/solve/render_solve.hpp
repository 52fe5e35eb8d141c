#pragma once

#include "pipeline/front_end/cameras.hpp"
#include "pipeline/match/match.hpp"

namespace stereofuse {

/// `match` from the solve that `options` name, with no analysis. The excerpt counts from the
/// solve's first frame. Refuses footage that the solve is not of.
MatchResult render_solve(const MatchOptions& options, const Cameras& cameras,
                         const JobControl& control);

}  // namespace stereofuse
