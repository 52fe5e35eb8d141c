#pragma once

#include "core/image/image.hpp"
#include "core/image/warp.hpp"
#include "fusion/features/point_match.hpp"

namespace stereofuse {

/// Follows up to `count` corners of one grey picture into another of its size, to a small fraction
/// of a pixel. It finds many more matches than features do, even in faint or repeating texture, but
/// `second_from_first` must already be right but for parallax. An empty map is the identity.
PointMatches track_corners(Image<float> first, Image<float> second,
                           const CoordinateMap& second_from_first, int count);

}  // namespace stereofuse
