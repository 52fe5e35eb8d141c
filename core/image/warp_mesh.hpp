#pragma once

#include <vector>

#include "core/image/warp.hpp"

namespace stereofuse {

/// A map between two frames, sampled coarsely in the coordinates of one of their planes.
class WarpMesh {
 public:
  static constexpr int pitch = 32;  ///< Samples from one knot to the next.

  WarpMesh(const Frame& source, const CoordinateMap& source_from_target, const Frame& target,
           int plane);

  /// The path of target row `y` through the source. `columns[k]` is the source column of target
  /// sample `k * pitch`, and `heights[k]` the path's height at source column `k * pitch`.
  void trace_row(int y, std::vector<float>& columns, std::vector<float>& heights) const;
  /// How much the filter must widen on each axis to keep fine detail from aliasing; at least 1.
  [[nodiscard]] Point stretch() const { return stretch_; }

 private:
  Image<float> columns_;
  Image<float> heights_;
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
