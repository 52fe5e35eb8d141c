#pragma once

#include <vector>

#include "core/image/image.hpp"

namespace stereofuse {

/// The positions of one point of the scene in two pictures.
struct PointMatch {
  Point first;
  Point second;
};

using PointMatches = std::vector<PointMatch>;

}  // namespace stereofuse
