#pragma once

#include "cli/parse/flags.hpp"
#include "stereo/defects/defect_limits.hpp"

namespace stereofuse::cli {

/// The thresholds of `check`, and its parallax budget.
void declare_limit_flags(Flags& flags, DefectLimits& limits);

}  // namespace stereofuse::cli
