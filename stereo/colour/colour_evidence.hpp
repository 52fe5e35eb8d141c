#pragma once

#include <functional>
#include <span>
#include <vector>
#include "core/before_and_after.hpp"
#include "fusion/local/surface_cells.hpp"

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
  /// For each view, on analysis frames: colours from all over it.
  std::vector<std::vector<Rgb>> palettes;
  /// For each link, on analysis frames; none for a sparse one.
  std::vector<SurfaceCells> surfaces;
  /// For each link, the fraction of the thumbnails' texture that both views show, and the same of
  /// an analysis frame's proxies.
  std::vector<std::optional<float>> agreements;
  std::vector<std::optional<float>> fine_agreements;
};

/// Gives the corrected colour of what a view shows.
using ViewCorrector = std::function<Rgb(int view, const Observation&)>;

/// A link's surfaces, whose own view is its first.
inline SurfaceCells corrected(const SurfaceCells& cells, const Link& link,
                              const ViewCorrector& correct) {
  return corrected(cells, std::bind_front(correct, link.first),
                   std::bind_front(correct, link.second));
}

/// The mean CIEDE2000 between a link's points, as they came and as corrected. `correct` may be
/// empty.
std::optional<BeforeAndAfter> mean_difference(const ColourPairs& pairs, const Link& link,
                                              const ViewCorrector& correct);

/// Gives a view's corrected colour; empty for a view that has no correction yet.
using Corrector = std::function<Rgb(const Observation&)>;

/// What `view` has to become, by what each corrected neighbour shows of the same points.
ColourSamples samples_for(int view, const ViewGraph& graph, std::span<const ColourPairs> pairs,
                          std::span<const Corrector> correctors, std::size_t maximum);

}  // namespace stereofuse
