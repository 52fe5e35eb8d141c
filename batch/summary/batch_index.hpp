#pragma once

#include <string>

#include "batch/summary/batch_result.hpp"

namespace stereofuse {

/// A page that lists the takes, with links to their outputs and reports in the same folder.
std::string batch_index(const BatchResult& result);

}  // namespace stereofuse
