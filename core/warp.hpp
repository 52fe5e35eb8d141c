#pragma once

#include <functional>

#include "core/frame.hpp"
#include "core/image.hpp"

namespace stereofuse {

/// Takes a place in one picture to a place in another.
using PlaceMap = std::function<Point(Point)>;

/// Fills `target` from `source`, which has its format but any size, in one Catmull-Rom resampling
/// that widens where it shrinks the picture. Edges are continued outward.
///
/// The map must be smooth and turn the picture by well under 45 degrees: each row is filtered down
/// the source's columns first, then along.
void warp_frame(const Frame& source, const PlaceMap& source_from_target, const Frame& target);

}  // namespace stereofuse
