#pragma once

#include <vector>

#include "core/warp.hpp"

namespace stereofuse {

/// A map between two frames, sampled coarsely in the coordinates of one of their planes.
class WarpMesh {
 public:
  static constexpr int pitch = 32;  ///< Target samples from one knot to the next.

  WarpMesh(const Frame& source, const PlaceMap& source_from_target, const Frame& target, int plane);

  /// Where the knots of target row `y` lie in the source; the last is past the row's end.
  void trace_row(int y, std::vector<Point>& knots) const;
  /// How much the filter must widen on each axis to keep fine detail from aliasing; at least 1.
  [[nodiscard]] Point stretch() const { return stretch_; }

 private:
  Image<Point> knots_;
  Point stretch_;
};

/// All that the kernel needs to resample one plane.
struct PlaneWarp {
  Plane source;
  Size source_size;
  Plane target;
  int target_width = 0;
  int max_code = 0;
  WarpMesh mesh;
};

}  // namespace stereofuse
