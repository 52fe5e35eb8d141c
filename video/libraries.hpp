#pragma once

#include <vector>

#include "core/libraries.hpp"

namespace stereofuse {

/// The libraries that read and write media, as they are loaded.
std::vector<Library> media_libraries();

}  // namespace stereofuse
