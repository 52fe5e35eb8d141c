#pragma once

#include "cli/command.hpp"
#include "cli/parse/flags.hpp"

namespace stereofuse::cli {

/// The flags that every command has.
void declare_common_flags(Flags& flags, CommonOptions& common, bool& help);

}  // namespace stereofuse::cli
