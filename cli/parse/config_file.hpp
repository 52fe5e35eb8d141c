#pragma once

#include <filesystem>

#include "cli/parse/arguments.hpp"
#include "core/fields/flags.hpp"

namespace stereofuse::cli {

/// Reads a TOML file whose keys are the flags' long names. Throws a `FileError` where it cannot be
/// read, and a `UsageError`, with the line, for what it says wrongly.
Settings read_config(const Flags& flags, const std::filesystem::path& file);

}  // namespace stereofuse::cli
