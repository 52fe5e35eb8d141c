#pragma once

#include "cli/flags.hpp"
#include "pipeline/lut/look.hpp"

namespace stereofuse::cli {

/// --lut, --interpolation and every adjustment.
void declare_look_flags(Flags& flags, LookOptions& look);

}  // namespace stereofuse::cli
