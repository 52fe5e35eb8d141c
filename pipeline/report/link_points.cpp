#include "pipeline/report/link_points.hpp"

#include <algorithm>

namespace stereofuse::report {

Comparison comparison_of(const ViewGraph& graph, std::size_t link, int reference) {
  const int first = graph.links[link].first;
  const int second = graph.links[link].second;
  const std::vector<int> order = graph.reached_from(reference);
  return std::ranges::find(order, second) < std::ranges::find(order, first)
             ? Comparison{link, first, second}
             : Comparison{link, second, first};
}

ColourPoints points_of(const ColourPairs& pairs, const ViewGraph& graph,
                       const Comparison& comparison, const ViewCorrector& correct) {
  const bool shows_first = graph.links[comparison.link].first == comparison.shown;
  ColourPoints points;
  points.reserve(pairs.size());
  for (const ColourPair& pair : pairs) {
    const Observation& own = shows_first ? pair.first : pair.second;
    const Observation& target = shows_first ? pair.second : pair.first;
    const ColourPoint::Colours before{lab_from_srgb(own.colour), lab_from_srgb(target.colour)};
    points.push_back({own.position,
                      pair.weight,
                      before,
                      {lab_from_srgb(correct(comparison.shown, own)),
                       lab_from_srgb(correct(comparison.target, target))}});
  }
  return points;
}

}  // namespace stereofuse::report
