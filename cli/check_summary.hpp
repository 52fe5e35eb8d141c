#pragma once

#include "cli/outcome.hpp"
#include "pipeline/check/check.hpp"

namespace stereofuse::cli {

Outcome summarise(const CheckResult& result);

}  // namespace stereofuse::cli
