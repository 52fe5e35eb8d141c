#include "fusion/colour_pairs.hpp"

#include <cmath>
#include <opencv2/imgproc.hpp>

#include "core/opencv_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

Proxy softened(const Proxy& picture) {
  Proxy soft(picture.size());

  cv::GaussianBlur(as_mat(picture), as_mat(soft), {5, 5}, 1.1);
  return soft;
}

/// The mean squared change of the channels over one pixel.
float roughness(const Proxy& picture, int x, int y) {
  const Rgb centre = picture(x, y);
  float sum = 0;
  for (const Rgb neighbour :
       {picture(std::max(x - 1, 0), y), picture(std::min(x + 1, picture.width() - 1), y),
        picture(x, std::max(y - 1, 0)), picture(x, std::min(y + 1, picture.height() - 1))}) {
    sum += dot(neighbour - centre, neighbour - centre);
  }
  return sum / 6;
}

}  // namespace

ColourPairs pair_colours(const Proxy& first, const Proxy& second, FlowEffort effort, int count) {
  constexpr float smooth = 0.012F;  // The slope, per pixel, that halves a weight.
  constexpr float least_weight = 0.01F;
  const DenseFlow flow = find_flow(first, second, effort);
  const Proxy soft_first = softened(first);
  const Proxy soft_second = softened(second);
  const Size size = first.size();
  const int step = std::max(
      1, static_cast<int>(std::lround(std::sqrt(static_cast<double>(size.area()) / count))));
  ColourPairs pairs;
  pairs.reserve(count);
  for (int y = step / 2; y < size.height; y += step) {
    for (int x = step / 2; x < size.width; x += step) {
      const float confidence = flow.confidence(x, y);
      if (confidence < least_weight) {
        continue;
      }
      const Point there = point(x, y) + flow.there(x, y);
      const float rough =
          roughness(soft_first, x, y) + roughness(soft_second, static_cast<int>(there.x + 0.5F),
                                                  static_cast<int>(there.y + 0.5F));
      const float weight = confidence / (1 + rough / (2 * square(smooth)));
      if (weight >= least_weight) {
        pairs.push_back({{soft_first(x, y), place_of(point(x, y), size)},
                         {soft_second.interpolate(there), place_of(there, size)},
                         weight});
      }
    }
  }
  return pairs;
}

}  // namespace stereofuse
