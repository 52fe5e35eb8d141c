#pragma once

#include <vector>

#include "core/geometry.hpp"
#include "core/ignore_mask.hpp"
#include "stereo/view_graph.hpp"

namespace stereofuse {

/// What the analysis knows of the cameras before it sees their frames.
struct Rig {
  Size picture;  ///< The leading view's size; all views come cropped to its shape.
  Rational pixel_aspect;
  bool is_still = false;  ///< One frame is all there is, so it is worth more work.
  ViewGraph graph;
  std::vector<IgnoreMask> ignored;  ///< For each view.
};

}  // namespace stereofuse
