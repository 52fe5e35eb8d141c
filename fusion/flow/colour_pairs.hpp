#pragma once

#include <vector>

#include "core/image/proxy.hpp"
#include "core/image/warp.hpp"
#include "fusion/features/point_match.hpp"
#include "fusion/flow/correspondence.hpp"
#include "fusion/flow/dense_flow.hpp"

namespace stereofuse {

/// One point of the scene in one picture.
struct Observation {
  Rgb colour;
  Point position;
};

/// One point of the scene in two pictures.
struct ColourPair {
  Observation first;
  Observation second;
  float weight = 1;  ///< 1 for a sure match on a smooth surface.
};

using ColourPairs = std::vector<ColourPair>;

/// The colours of points that both pictures show, from a grid of about `count` in the first.
/// Edges count for little, since a slight slip there reads as a large difference in colour.
/// Unrelated pictures give none.
ColourPairs pair_colours(const Proxy& first, const Proxy& second,
                         const Correspondence& correspondence, int count);

/// The colours around points that are already matched, for views too far apart for optical flow.
/// None where the points have ceased to look alike, as after a cut or a camera's move.
ColourPairs pair_colours(const Proxy& first, const Proxy& second, const PointMatches& landmarks);

}  // namespace stereofuse
