#pragma once

#include <string>

#include "cli/outcome.hpp"
#include "pipeline/io/output/output_writer.hpp"

namespace stereofuse::cli {

/// The closing lines of a summary.
std::string output_text(const WrittenOutput& written);
Json output_json(const WrittenOutput& written);

/// For a job on one view: the light that its white balance undid, and what was written.
Outcome summarise_balanced(const std::optional<Rgb>& light, const WrittenOutput& written);

}  // namespace stereofuse::cli
