#include "stereo/depth/row_flow.hpp"

#include "core/image/filters.hpp"
#include "stereo/depth/disparity.hpp"

namespace stereofuse {

FlowFinder flow_along_rows(std::optional<int> area) {
  return [area](const Proxy& first, const Proxy& second) {
    const PairDisparity maps = match_pair(first, second, {area, ColourCost::slight});
    const auto flow_of = [&](const DisparityMap& map, float way) {
      const float scale =
          way * static_cast<float>(first.width()) / static_cast<float>(map.disparity.width());
      return resampled(map.disparity, first.size()).map([&](float disparity) {
        return Point{scale * disparity, 0};
      });
    };
    return DenseFlow{flow_of(maps[0], -1), flow_of(maps[1], 1)};
  };
}

}  // namespace stereofuse
