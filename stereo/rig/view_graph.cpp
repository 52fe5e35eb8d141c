#include "stereo/rig/view_graph.hpp"

#include <algorithm>

namespace stereofuse {

std::vector<int> ViewGraph::reached_from(int start) const {
  std::vector<int> order{start};
  for (std::size_t next = 0; next < order.size(); ++next) {
    const int view = order[next];
    for (const Link& link : links) {
      const int other = link.first == view ? link.second : link.first;
      if ((link.first == view || link.second == view) &&
          std::find(order.begin(), order.end(), other) == order.end()) {
        order.push_back(other);
      }
    }
  }
  return order;
}

}  // namespace stereofuse
