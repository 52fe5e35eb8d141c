#include "calibration/chart/find_squares.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"

namespace stereofuse {

Image<float> edge_strength(const Image<Rgb>& picture) {
  // A logarithm makes a step in the shadows count as one in the light; the floor keeps noise out.
  const cv::Scalar mean = cv::mean(as_mat(picture));
  const auto floor = static_cast<float>(0.1 * (mean[0] + mean[1] + mean[2]) + 0.005);
  Image<Rgb> levels(picture.size());
  cv::GaussianBlur(as_mat(picture), as_mat(levels), {3, 3}, 0);
  cv::log(as_mat(levels) + cv::Scalar::all(floor), as_mat(levels));
  Image<float> edges(picture.size(), 1);
  for (int y = 1; y + 1 < picture.height(); ++y) {
    for (int x = 1; x + 1 < picture.width(); ++x) {
      const Rgb across = levels(x + 1, y) - levels(x - 1, y);
      const Rgb down = levels(x, y + 1) - levels(x, y - 1);
      edges(x, y) = std::sqrt(dot(across, across) + dot(down, down));
    }
  }
  return edges;
}

std::vector<Square> find_squares(const Image<float>& edges, float flatness) {
  constexpr double min_area = 9;
  constexpr double max_area = 80 * 80;
  constexpr double min_fill = 0.72;
  constexpr float max_stretch = 2.4F;
  std::vector<std::vector<cv::Point>> outlines;
  std::vector<cv::Vec4i> nesting;
  cv::findContours(as_mat(edges) < flatness, outlines, nesting, cv::RETR_CCOMP,
                   cv::CHAIN_APPROX_SIMPLE);
  std::vector<Square> squares;
  for (std::size_t i = 0; i < outlines.size(); ++i) {
    const bool is_hole = nesting[i][3] >= 0;
    const cv::Moments moments = cv::moments(outlines[i]);
    if (is_hole || moments.m00 < min_area || moments.m00 > max_area) {
      continue;
    }
    const cv::RotatedRect box = cv::minAreaRect(outlines[i]);
    const auto [shorter, longer] = std::minmax(box.size.width, box.size.height);
    if (moments.m00 < min_fill * box.size.area() || longer > max_stretch * shorter) {
      continue;
    }
    const float angle = box.angle * static_cast<float>(CV_PI / 180);
    squares.push_back({{static_cast<float>(moments.m10 / moments.m00),
                        static_cast<float>(moments.m01 / moments.m00)},
                       Point{std::cos(angle), std::sin(angle)} * (1 + (shorter + longer) / 2)});
  }
  return squares;
}

}  // namespace stereofuse
