#pragma once

#include <functional>

#include "core/image/frame.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// Takes a position in one picture to a position in another.
using CoordinateMap = std::function<Point(Point)>;

/// Fills `target` from `source`, which has its format but any size, in one Catmull-Rom resampling
/// that widens where it shrinks the picture. Edges are continued outward.
///
/// The map must be smooth and turn the picture by well under 45 degrees: each row is filtered down
/// the source's columns first, then along.
void warp_frame(const Frame& source, const CoordinateMap& source_from_target, const Frame& target);

}  // namespace stereofuse
