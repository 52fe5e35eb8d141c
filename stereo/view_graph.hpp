#pragma once

#include <vector>

namespace stereofuse {

/// Two views that show some of the same scene.
struct Link {
  int first = 0;
  int second = 1;
};

struct ViewGraph {
  int view_count = 2;
  std::vector<Link> links{Link{}};

  /// `start`, then every view that links lead to from it, the nearest first.
  [[nodiscard]] std::vector<int> reached_from(int start) const;
};

}  // namespace stereofuse
