#pragma once

#include "cli/parse/flags.hpp"
#include "pipeline/io/lut/look.hpp"

namespace stereofuse::cli {

/// --lut, --interpolation and every adjustment.
void declare_look_flags(Flags& flags, LookOptions& look);

}  // namespace stereofuse::cli
