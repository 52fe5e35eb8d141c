#pragma once

#include "batch/summary/batch_result.hpp"
#include "cli/outcome.hpp"

namespace stereofuse::cli {

/// What each take would be made from, and into.
Outcome summarise_plan(const BatchResult& result);
/// What has come of each take.
Outcome summarise(const BatchResult& result);

}  // namespace stereofuse::cli
