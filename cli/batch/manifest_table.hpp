#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "batch/job_flags.hpp"

namespace stereofuse::cli {

/// The takes in the decoded text of `file`, a table with a row for each.
std::vector<Take> takes_in_table(std::string_view text, const std::filesystem::path& file,
                                 const JobFlags& job, const JobControl& control);

}  // namespace stereofuse::cli
