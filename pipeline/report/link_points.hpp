#pragma once

#include "fusion/flow/colour_pairs.hpp"
#include "pipeline/report/colour_points.hpp"
#include "stereo/colour/frame_colour.hpp"
#include "stereo/rig/view_graph.hpp"

namespace stereofuse::report {

/// Two linked views, as a page compares them.
struct Comparison {
  std::size_t link = 0;
  int shown = 1;  ///< The one that is further from the reference.
  int target = 0;
};

Comparison comparison_of(const ViewGraph& graph, std::size_t link, int reference);

ColourPoints points_of(const ColourPairs& pairs, const ViewGraph& graph,
                       const Comparison& comparison, const ViewCorrector& correct);

}  // namespace stereofuse::report
