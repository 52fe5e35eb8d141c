#pragma once

#include "cli/outcome.hpp"
#include "pipeline/batch/summary/batch_result.hpp"

namespace stereofuse::cli {

/// What each take would be made from, and into.
Outcome summarise_plan(const BatchResult& result);
/// What has come of each take.
Outcome summarise(const BatchResult& result);

}  // namespace stereofuse::cli
