#pragma once

#include <memory>
#include <vector>

#include "core/image/exclusion_mask.hpp"
#include "core/image/geometry.hpp"
#include "stereo/alignment/misalignment.hpp"
#include "stereo/rig/view_graph.hpp"

namespace stereofuse {

struct ColourModel;

/// What an earlier take showed of the same cameras. The default says nothing.
struct KnownRig {
  std::vector<std::shared_ptr<const ColourModel>> colour_models;  ///< For each view, or none.
  Misalignment misalignment;
};

/// What the analysis knows of the cameras before it sees their frames.
struct Rig {
  Size picture;  ///< The leading view's size; all views come cropped to its shape.
  Rational pixel_aspect;
  bool is_still = false;  ///< One frame is all there is, so it is worth more work.
  ViewGraph graph;
  std::vector<ExclusionMask> excluded;  ///< For each view.
  KnownRig known;
};

}  // namespace stereofuse
