#pragma once

#include <filesystem>
#include "commands/settings.hpp"

namespace stereofuse {

/// Reads a TOML file whose keys are the flags' long names. Steps may also stand in tables headed
/// [[step]], so that their kinds can alternate. Throws a `FileError` where it cannot be read, and a
/// `UsageError`, with the line, for what it says wrongly.
Settings read_config(const Flags& flags, const std::filesystem::path& file);

/// The config that gives `list`, which is as `list_of_settings` orders it. Throws a `UsageError`
/// where that would be too long to read.
std::string config_text(const Flags& flags, std::span<const KeyValue> list);

}  // namespace stereofuse
