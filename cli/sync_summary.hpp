#pragma once

#include <string>

#include "cli/outcome.hpp"
#include "pipeline/stream/sync.hpp"

namespace stereofuse::cli {

/// The keys that a view's entry in `views` gains.
Json sync_json(const ViewSync& sync);

/// A line on the view called `name`; empty where there is nothing to say.
std::string sync_text(const std::string& name, const ViewSync& sync);

}  // namespace stereofuse::cli
