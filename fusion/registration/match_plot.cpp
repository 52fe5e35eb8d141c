#include "fusion/registration/match_plot.hpp"

#include <algorithm>
#include <array>
#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"
#include "fusion/registration/projection.hpp"

namespace stereofuse {

Proxy plot_matches(const Proxy& fixed, const Proxy& moving, const Registration& registration) {
  constexpr std::size_t max_lines = 80;
  Proxy plot({fixed.width() + moving.width(), std::max(fixed.height(), moving.height())});
  // OpenCV smooths lines only in pictures of bytes.
  cv::Mat bytes = cv::Mat::zeros(plot.height(), plot.width(), CV_8UC3);
  const cv::Mat left = bytes({0, 0, fixed.width(), fixed.height()});
  as_mat(fixed).convertTo(left, CV_8U, 255);
  as_mat(moving).convertTo(bytes({fixed.width(), 0, moving.width(), moving.height()}), CV_8U, 255);
  const auto in = [](const Proxy& picture, Point position) {
    const Point pixel = pixel_at(
        {std::clamp(position.x, -50.F, 50.F), std::clamp(position.y, -50.F, 50.F)}, picture.size());
    return cv::Point(cvRound(pixel.x), cvRound(pixel.y));
  };
  const Homography back = inverse(registration.moving_from_fixed);
  const std::array outline{in(fixed, back({-1, -1})), in(fixed, back({1, -1})),
                           in(fixed, back({1, 1})), in(fixed, back({-1, 1}))};
  cv::polylines(left, outline, true, {255, 200, 0}, 2, cv::LINE_AA);
  const cv::Scalar green(60, 255, 120);
  for (const PointMatch& match : subsample(registration.inliers, max_lines)) {
    const std::array ends{in(fixed, match.first),
                          in(moving, match.second) + cv::Point(fixed.width(), 0)};
    cv::line(bytes, ends[0], ends[1], green, 1, cv::LINE_AA);
    for (const cv::Point end : ends) {
      cv::circle(bytes, end, 3, green, 1, cv::LINE_AA);
    }
  }
  bytes.convertTo(as_mat(plot), CV_32F, 1.0 / 255);
  return plot;
}

}  // namespace stereofuse
