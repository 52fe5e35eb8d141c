#include "stereo/colour/colour_evidence.hpp"
#include "core/colour/lab.hpp"

#include <algorithm>

#include "core/statistics.hpp"

namespace stereofuse {

std::optional<BeforeAndAfter> mean_difference(const ColourPairs& pairs, const Link& link,
                                              const ViewCorrector& correct) {
  constexpr std::size_t max_pairs = 600;
  const auto difference = [](Rgb first, Rgb second) {
    return ciede2000(lab_from_srgb(first), lab_from_srgb(second));
  };
  RunningMean mean;
  for (const auto& [first, second, weight] : subsample(pairs, max_pairs)) {
    const double before = difference(first.colour, second.colour);
    mean.add({before, correct ? difference(correct(link.first, first), correct(link.second, second))
                              : before},
             weight);
  }
  return mean.value();
}

ColourSamples samples_for(int view, const ViewGraph& graph, std::span<const ColourPairs> pairs,
                          std::span<const Corrector> correctors, std::size_t maximum) {
  std::vector<std::size_t> usable;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const Link& link = graph.links[i];
    if ((link.first == view && correctors[link.second]) ||
        (link.second == view && correctors[link.first])) {
      usable.push_back(i);
    }
  }
  ColourSamples samples;
  for (const std::size_t i : usable) {
    const Link& link = graph.links[i];
    const bool is_first = link.first == view;
    const Corrector& correct = correctors[is_first ? link.second : link.first];
    for (const ColourPair& pair : subsample(pairs[i], maximum / usable.size())) {
      const Observation& own = is_first ? pair.first : pair.second;
      samples.push_back(
          {own.colour, correct(is_first ? pair.second : pair.first), own.position, pair.weight});
    }
  }
  return samples;
}

}  // namespace stereofuse
