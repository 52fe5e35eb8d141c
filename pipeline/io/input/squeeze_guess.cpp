#include "pipeline/io/input/squeeze_guess.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"
#include "core/image/proxy.hpp"
#include "video/input/framing.hpp"

namespace stereofuse {
namespace {

/// The logarithm of how often an eye has this shape, against an odd but possible one.
double log_prior_of(double shape) {
  constexpr auto usual_shapes = std::to_array<std::pair<double, double>>({{16. / 9, 8},
                                                                          {4. / 3, 6},
                                                                          {2.35, 3},
                                                                          {2.4, 3},
                                                                          {1.85, 3},
                                                                          {1.9, 2},
                                                                          {1.5, 2},
                                                                          {1, 2.5},
                                                                          {9. / 16, 2},
                                                                          {2, 1},
                                                                          {2.2, 2},
                                                                          {1.6, 2},
                                                                          {5. / 3, 2},
                                                                          {1.25, 1},
                                                                          {0.75, 1},
                                                                          {2. / 3, 1}});
  for (const auto& [usual, prior] : usual_shapes) {
    if (std::abs(shape / usual - 1) < 0.012) {
      return prior;
    }
  }
  // Cropped bars leave any shape from 4:3 to a cinema's.
  return shape > 2.9 || shape < 0.5 ? -10 : (shape > 1.3 && shape < 2.45 ? 1 : 0);
}

/// The logarithm of how much likelier the picture is if squeezed. Over photographs, the ratio of
/// the mean gradients across and down, in stops, is -0.1 with a deviation of 0.4, and squeezing
/// moves it by 0.6.
double log_evidence_of_squeeze(const TimedFrame& packed, bool across) {
  constexpr double usual = -0.1;
  constexpr double deviation = 0.4;
  constexpr double moved = 0.6;
  constexpr double max_evidence = 4;
  const Size size = packed.frame.size();
  const int width = std::max(1, static_cast<int>(size.width * packed.pixel_aspect.value()));
  const Image<float> grey =
      make_grey_proxy(packed.frame, proxy_size({width, size.height}, 400 * 400));
  cv::Mat smooth;
  cv::GaussianBlur(as_mat(grey), smooth, {}, 1);
  // Away from the seam between the eyes, and from any black bars.
  const cv::Size eye{smooth.cols / (across ? 2 : 1), smooth.rows / (across ? 1 : 2)};
  const cv::Rect inner{eye.width / 10, eye.height / 6, eye.width * 4 / 5, eye.height * 2 / 3};
  if (inner.empty()) {
    return 0;
  }
  const auto mean_gradient = [&](int x, int y) {
    cv::Mat gradient;
    cv::Scharr(smooth(inner), gradient, CV_32F, x, y);
    return cv::norm(gradient, cv::NORM_L1) / inner.area();
  };
  const double horizontal = mean_gradient(1, 0);
  const double vertical = mean_gradient(0, 1);
  if (std::min(horizontal, vertical) < 0.02) {  // Blank, as many videos open.
    return 0;
  }
  const double stops = (std::log2(horizontal / vertical) - usual) * (across ? 1 : -1);
  return std::clamp((stops - moved / 2) * moved / (deviation * deviation), -max_evidence,
                    max_evidence);
}

}  // namespace

bool looks_squeezed(const TimedFrame& packed, EyePacking::Arrangement arrangement) {
  const bool across = arrangement == EyePacking::Arrangement::side_by_side;
  const double whole = display_aspect(packed.frame.size(), packed.pixel_aspect);
  return log_prior_of(whole) + log_evidence_of_squeeze(packed, across) >
         log_prior_of(across ? whole / 2 : whole * 2);
}

}  // namespace stereofuse
