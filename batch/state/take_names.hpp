#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "batch/plan.hpp"
#include "batch/state/record.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// Gives each take a name that any file system can hold and tell from the others. A take keeps the
/// name that one of the `earlier` records has for it, and gets none under which other footage has
/// outputs there, unless the user chose it and `overwrite` is set.
void name_takes(std::span<PlannedTake> takes, std::map<std::string, Record> earlier, bool overwrite,
                const JobControl& control);

/// The name of the file that a take writes for an option of `Flag::Role::output_file`.
std::string output_name(const Take& take, const TakeOption& option);
/// Empty for none.
std::string report_name(const Take& take);

/// The names of a take's outputs, as far as they are known before it runs.
std::vector<std::string> expected_outputs(const Take& take);

}  // namespace stereofuse
