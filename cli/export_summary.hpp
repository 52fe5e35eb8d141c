#pragma once

#include "cli/outcome.hpp"
#include "pipeline/jobs/match/match_export.hpp"

namespace stereofuse::cli {

Json export_json(const Exported& exported);
std::string export_text(const Exported& exported);

}  // namespace stereofuse::cli
