#include "fusion/dense_flow.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <opencv2/video/tracking.hpp>

#include "core/opencv_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

using Grey = Image<std::uint8_t>;

/// OpenCV's DIS needs a few patches on each side.
constexpr int least_side = 24;

/// Brightness by its rank in the picture, which no exposure or tone curve changes.
Grey ranked_brightness(const Proxy& picture) {
  constexpr int levels = 1024;
  const Image<std::uint16_t> level = picture.map([](Rgb colour) {
    return static_cast<std::uint16_t>((colour.r + 2 * colour.g + colour.b) * (levels - 1) / 4);
  });
  std::array<int, levels + 1> below{};
  for (const std::uint16_t value : level.pixels()) {
    ++below[value + 1];
  }
  std::partial_sum(below.begin(), below.end(), below.begin());
  std::array<std::uint8_t, levels> rank{};
  for (int i = 0; i < levels; ++i) {
    rank[i] = static_cast<std::uint8_t>(127.5 * (below[i] + below[i + 1]) / below.back());
  }
  return level.map([&](std::uint16_t value) { return rank[value]; });
}

Image<Point> search(const Grey& from, const Grey& to, FlowEffort effort) {
  Image<Point> flow(from.size());
  if (std::min(from.width(), from.height()) < least_side) {
    return flow;
  }
  const cv::Ptr<cv::DISOpticalFlow> dis = cv::DISOpticalFlow::create();

  const bool halves =
      effort == FlowEffort::standard && std::min(from.width(), from.height()) >= 4 * least_side;
  dis->setFinestScale(halves ? 1 : 0);
  dis->setPatchStride(4);
  dis->setGradientDescentIterations(12);
  dis->setVariationalRefinementIterations(0);
  // Given a matrix of the right size, DIS would take it for a first guess.
  cv::Mat found;
  dis->calc(as_mat(from), as_mat(to), found);
  found.copyTo(as_mat(flow));
  return flow;
}

}  // namespace

float DenseFlow::confidence(int x, int y) const {
  const Point arrival = point(x, y) + there(x, y);
  if (!there.contains(arrival)) {
    return 0;
  }

  return back.empty() ? 1 : inlier_weight(squared_length(there(x, y) + back.interpolate(arrival)));
}

DenseFlow find_flow(const Proxy& from, const Proxy& to, FlowEffort effort) {
  const Grey first = ranked_brightness(from);
  const Grey second = ranked_brightness(to);
  return {search(first, second, effort),
          effort == FlowEffort::glance ? Image<Point>() : search(second, first, effort)};
}

}  // namespace stereofuse
