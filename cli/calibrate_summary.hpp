#pragma once

#include "cli/outcome.hpp"
#include "pipeline/jobs/calibrate/calibrate.hpp"

namespace stereofuse::cli {

Outcome calibrate_outcome(const CalibrateResult& result, const CalibrateOptions& options);

}  // namespace stereofuse::cli
