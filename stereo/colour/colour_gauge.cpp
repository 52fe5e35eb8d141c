#include "stereo/colour/colour_gauge.hpp"

#include "core/colour/lab.hpp"
#include "core/statistics.hpp"

namespace stereofuse {

void ColourGauge::add(const ColourEvidence& evidence, const ViewGraph& graph,
                      std::span<const FrameColour> colours) {
  constexpr std::size_t max_pairs = 400;
  const auto corrected = [&](int view, const Observation& seen) {
    return colours[view].applied(seen.colour, seen.position);
  };
  const auto difference = [](Rgb first, Rgb second) {
    return ciede2000(lab_from_srgb(first), lab_from_srgb(second));
  };
  for (std::size_t i = 0; i < evidence.fine.size(); ++i) {
    const Link& link = graph.links[i];
    for (const ColourPair& pair : subsample(evidence.fine[i], max_pairs)) {
      mean_.add(
          {difference(pair.first.colour, pair.second.colour),
           difference(corrected(link.first, pair.first), corrected(link.second, pair.second))},
          pair.weight);
    }
  }
}

}  // namespace stereofuse
