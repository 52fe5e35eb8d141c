#include "stereo/colour/colour_gauge.hpp"

#include "core/lab.hpp"
#include "core/statistics.hpp"

namespace stereofuse {

void ColourGauge::add(const ColourEvidence& evidence, const ViewGraph& graph,
                      std::span<const FrameColour> colours) {
  constexpr std::size_t most_pairs = 400;
  const auto corrected = [&](int view, const Sighting& seen) {
    return colours[view].applied(seen.colour, seen.place);
  };
  const auto difference = [](Rgb first, Rgb second) {
    return ciede2000(lab_from_srgb(first), lab_from_srgb(second));
  };
  for (std::size_t i = 0; i < evidence.close.size(); ++i) {
    const Link& link = graph.links[i];
    for (const ColourPair& pair : thinned(evidence.close[i], most_pairs)) {
      mean_.add(
          {difference(pair.first.colour, pair.second.colour),
           difference(corrected(link.first, pair.first), corrected(link.second, pair.second))},
          pair.weight);
    }
  }
}

}  // namespace stereofuse
