#pragma once

#include <string>

#include "cli/outcome.hpp"
#include "pipeline/output/delivery.hpp"

namespace stereofuse::cli {

/// The closing lines of a summary.
std::string delivery_text(const Delivered& delivered);
Json delivery_json(const Delivered& delivered);

/// For a job on one view: the light that its white balance undid, and what was written.
Outcome summarise_balanced(const std::optional<Rgb>& light, const Delivered& delivered);

}  // namespace stereofuse::cli
