#pragma once

#include "cli/outcome.hpp"
#include "pipeline/jobs/check/check.hpp"

namespace stereofuse::cli {

Outcome summarise(const CheckResult& result);

}  // namespace stereofuse::cli
