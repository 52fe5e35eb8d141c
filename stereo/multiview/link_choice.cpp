#include "stereo/multiview/link_choice.hpp"

#include <algorithm>
#include <utility>

namespace stereofuse {

ViewGraph choose_links(std::vector<Overlap> overlaps, int view_count, int reference) {
  std::ranges::stable_sort(overlaps, {}, [](const Overlap& overlap) {
    return std::pair(overlap.link.is_sparse(), -overlap.matches);
  });
  ViewGraph graph{view_count, {}};
  std::vector<bool> joined(view_count);
  joined[reference] = true;

  // Prim's algorithm: the weakest link on each view's way to the reference is as good as can be.
  const auto leads_out = [&](const Overlap& overlap) {
    return joined[overlap.link.first] != joined[overlap.link.second];
  };
  for (auto best = std::ranges::find_if(overlaps, leads_out); best != overlaps.end();
       best = std::ranges::find_if(overlaps, leads_out)) {
    joined[best->link.first] = joined[best->link.second] = true;
    graph.links.push_back(std::move(best->link));
    overlaps.erase(best);
  }

  const std::size_t max_links = 2 * graph.links.size();
  std::ranges::stable_partition(overlaps, [&](const Overlap& overlap) {
    return overlap.link.first == reference || overlap.link.second == reference;
  });
  for (Overlap& spare : overlaps) {
    if (graph.links.size() < max_links && joined[spare.link.first] && !spare.link.is_sparse()) {
      graph.links.push_back(std::move(spare.link));
    }
  }
  std::ranges::sort(graph.links, {},
                    [](const Link& link) { return std::pair(link.first, link.second); });
  return graph;
}

}  // namespace stereofuse
