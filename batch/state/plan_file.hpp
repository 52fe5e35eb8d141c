#pragma once

#include <filesystem>

#include "batch/plan.hpp"

// The line "stereofuse batch plan VERSION", then the plan's fields as JSON. A file's name need not
// be UTF-8, so texts are percent-encoded. Version 1 has the fields in a fixed order, as a
// `ByteWriter` codes them.

namespace stereofuse {

void write_plan(const Plan& plan);
/// That of the last run in a folder of outputs.
Plan read_plan(const std::filesystem::path& outputs);

}  // namespace stereofuse
