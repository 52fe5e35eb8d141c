#pragma once

#include <optional>

#include "fusion/features/point_match.hpp"
#include "stereo/rig/view_graph.hpp"

namespace stereofuse {

/// A link that two views could have, and how well it is borne out.
struct Overlap {
  Link link;
  int matches = 0;  ///< How many points agree with it.
};

/// Judges the feature matches of two views. The link is dense where one homography lays most of
/// what they share on top of each other, and sparse where only their epipolar geometry holds.
std::optional<Overlap> verify_overlap(int first, int second, const PointMatches& matches);

}  // namespace stereofuse
