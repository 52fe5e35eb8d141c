#pragma once

#include <vector>

#include "core/libraries.hpp"

namespace stereofuse {

/// The libraries whose versions can change a result or its speed.
std::vector<Library> libraries();

}  // namespace stereofuse
