#pragma once

#include <vector>

#include "cli/outcome.hpp"
#include "pipeline/io/input/view.hpp"

namespace stereofuse::cli {

/// What `info` says of the views in a file.
Outcome summarise(const std::vector<View>& views);

}  // namespace stereofuse::cli
