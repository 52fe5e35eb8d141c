#pragma once

#include <string>

#include "core/fields/flags.hpp"
#include "core/job_control.hpp"

namespace stereofuse::cli {

/// What a spreadsheet's cell means for a flag, as it would be typed: with a decimal point, in lower
/// case, and true or false in English. Warns where the cell can be read in two ways.
std::string value_in_cell(const std::string& cell, const Flag& flag, const std::string& location,
                          const JobControl& control);

}  // namespace stereofuse::cli
