#pragma once

#include <vector>

#include "batch/finding/clip.hpp"

namespace stereofuse {

/// Makes one clip of each recording that a camera split into files: GoPro's by their names, and
/// others where a file of 2 GB or more ends at the moment when the next in its folder starts.
std::vector<Clip> join_chapters(std::vector<Clip> clips);

}  // namespace stereofuse
