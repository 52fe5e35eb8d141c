#pragma once

#include <filesystem>
#include <vector>

#include "batch/job_flags.hpp"
#include "core/job_control.hpp"

namespace stereofuse::cli {

/// By its extension. A spreadsheet program's own file counts, and is refused when it is read.
bool is_manifest(const std::filesystem::path& file);

/// The takes that a TOML file or a spreadsheet's table lists. Throws a `UsageError`, with the line,
/// for what it says wrongly.
std::vector<Take> read_manifest(const std::filesystem::path& file, const JobFlags& job,
                                const JobControl& control);

}  // namespace stereofuse::cli
