#pragma once

#include <filesystem>

#include "batch/plan.hpp"

// The line "stereofuse batch plan VERSION", then the plan as a `ByteWriter` codes it. Not JSON,
// because a file's name need not be UTF-8.

namespace stereofuse {

void write_plan(const Plan& plan);
/// That of the last run in a folder of outputs.
Plan read_plan(const std::filesystem::path& outputs);

}  // namespace stereofuse
