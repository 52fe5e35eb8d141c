#include "stereo/alignment/letterbox.hpp"

#include <algorithm>
#include <array>
#include <opencv2/core.hpp>
#include "core/image/plane_view.hpp"
#include "core/image/sample_coding.hpp"

namespace stereofuse {
namespace {

/// The fractions of the picture that black bars take at the start and the end of one axis.
std::array<float, 2> bars_of(const Frame& frame, bool across) {
  const cv::Mat levels = as_mat(frame, frame.format().matrix == Matrix::rgb ? 1 : 0);
  const double max_black = SampleCoding(frame.format()).black.r + 0.025 * frame.format().max_code();
  const int length = across ? levels.cols : levels.rows;
  // A subtitle may cover some of a line.
  const auto is_black = [&](int index) {
    const cv::Mat line = across ? levels.col(index) : levels.row(index);
    return 4 * static_cast<std::size_t>(cv::countNonZero(line > max_black)) < line.total();
  };
  std::array<float, 2> bars{};
  for (int side = 0; side < 2; ++side) {
    int lines = 0;
    while (lines < length / 3 && is_black(side == 0 ? lines : length - 1 - lines)) {
      ++lines;
    }
    bars[side] = lines < length / 3 ? static_cast<float>(lines) / static_cast<float>(length) : 0;
  }
  return bars;
}

}  // namespace

ActiveArea find_active_area(const Frame& first, const Frame& second) {
  constexpr float min_bar = 0.008F;
  constexpr float alike = 0.02F;
  ActiveArea area;
  for (const auto axis : {&Point::x, &Point::y}) {
    const std::array own = bars_of(first, axis == &Point::x);
    const std::array other = bars_of(second, axis == &Point::x);
    const auto [thinnest, thickest] = std::minmax({own[0], own[1], other[0], other[1]});
    if (thinnest > min_bar && thickest - thinnest < alike) {
      area.low.*axis = 2 * std::max(own[0], other[0]) - 1;
      area.high.*axis = 1 - 2 * std::max(own[1], other[1]);
    }
  }
  return area;
}

}  // namespace stereofuse
