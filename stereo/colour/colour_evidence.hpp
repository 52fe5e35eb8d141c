#pragma once

#include <functional>
#include <span>
#include <vector>

#include "calibration/match/colour_sample.hpp"
#include "fusion/flow/colour_pairs.hpp"
#include "stereo/rig/view_graph.hpp"
#include "stereo/shots/shot_tracker.hpp"

namespace stereofuse {

/// All that the colour analysis keeps of one moment.
struct ColourEvidence {
  FrameRole role;
  std::vector<ColourPairs> coarse;  ///< For each link, from thumbnails; none where blank.
  std::vector<ColourPairs> fine;    ///< For each link, on analysis frames.
  std::vector<std::vector<Rgb>>
      palettes;  ///< For each view, on analysis frames: colours from all over it.
};

/// Gives a view's corrected colour; empty for a view that has no correction yet.
using Corrector = std::function<Rgb(const Observation&)>;

/// What `view` has to become, by what each corrected neighbour shows of the same points.
ColourSamples samples_for(int view, const ViewGraph& graph, std::span<const ColourPairs> pairs,
                          std::span<const Corrector> correctors, std::size_t maximum);

}  // namespace stereofuse
