#pragma once

#include "cli/outcome.hpp"
#include "pipeline/jobs/match/match.hpp"

namespace stereofuse::cli {

Outcome summarise(const MatchResult& result);

}  // namespace stereofuse::cli
