#pragma once

#include <vector>

#include "core/image/warp.hpp"
#include "fusion/features/point_match.hpp"

namespace stereofuse {

/// Two views that show some of the same scene.
struct Link {
  int first = 0;
  int second = 1;
  CoordinateMap second_from_first;  ///< Roughly; empty for views that are aimed alike.
  /// For cameras too far apart for that: the only points that are known to correspond.
  PointMatches landmarks;

  [[nodiscard]] bool is_sparse() const { return !landmarks.empty(); }
};

struct ViewGraph {
  int view_count = 2;
  std::vector<Link> links{Link{}};

  /// `start`, then every view that links lead to from it, the nearest first.
  [[nodiscard]] std::vector<int> reached_from(int start) const;
};

}  // namespace stereofuse
