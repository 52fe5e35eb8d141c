#include "stereo/depth/row_flow.hpp"

#include "core/image/filters.hpp"
#include "stereo/depth/disparity.hpp"

namespace stereofuse {
namespace {

DenseFlow flow_along_rows(std::optional<int> area, const Proxy& first, const Proxy& second) {
  const PairDisparity maps = match_pair(first, second, {area, ColourCost::slight});
  const auto flow_of = [&](const DisparityMap& map, float way) {
    const float scale =
        way * static_cast<float>(first.width()) / static_cast<float>(map.disparity.width());
    return resampled(map.disparity, first.size()).map([&](float disparity) {
      return Point{scale * disparity, 0};
    });
  };
  return {flow_of(maps[0], -1), flow_of(maps[1], 1)};
}

}  // namespace

Correspondence stereo_correspondence(const Proxy& first, const Proxy& second, RowSearch search,
                                     const CoordinateMap& second_from_first) {
  return find_correspondence(first, second, std::bind_front(flow_along_rows, search.area),
                             search.is_still ? FlowAsWell::always : FlowAsWell::where_rows_disagree,
                             second_from_first);
}

}  // namespace stereofuse
