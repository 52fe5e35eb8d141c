#include "fusion/blend/overlay.hpp"

#include <cmath>
#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"

namespace stereofuse {
double sharpness_of(const Image<float>& levels, const Image<std::uint8_t>& covered) {
  cv::Mat fine;
  cv::Mat coarse;
  cv::GaussianBlur(as_mat(levels), fine, {5, 5}, 1);
  cv::blur(fine, coarse, {9, 9});
  return cv::norm(as_mat(levels), fine, cv::NORM_L1, as_mat(covered)) /
         (cv::norm(fine, coarse, cv::NORM_L1, as_mat(covered)) + 1e-9);
}

Proxy equally_soft_detail(const Overlay& overlay) {
  constexpr int max_steps = 12;
  constexpr double variance_per_step = 0.25;
  const Image<float> detail = overlay.detail.map(luma);
  const Image<float> colour = overlay.colour.map(luma);
  const double wanted = sharpness_of(colour, overlay.covered);
  // Blurs add by their variances; the last step is split so that the result changes smoothly in a
  // video.
  double variance = 0;
  double sharpness = sharpness_of(detail, overlay.covered);
  for (int step = 1; step <= max_steps && sharpness > wanted; ++step) {
    const double added = variance_per_step * step;
    cv::GaussianBlur(as_mat(detail), as_mat(detail), {0, 0}, std::sqrt(added));
    const double softer = sharpness_of(detail, overlay.covered);
    variance += added * (softer < wanted ? (sharpness - wanted) / (sharpness - softer) : 1);
    sharpness = softer;
  }
  Proxy soft = overlay.detail;
  if (variance > 0) {
    cv::GaussianBlur(as_mat(soft), as_mat(soft), {0, 0}, std::sqrt(variance) + 1e-3);
  }
  return soft;
}

ColourLayer rgb_difference(const Overlay& overlay) {
  ColourLayer layer{Proxy(overlay.detail.size())};
  const Proxy soft = equally_soft_detail(overlay);
  cv::subtract(as_mat(overlay.colour), as_mat(soft), as_mat(layer.offset));
  return layer;
}

ColourLayer chroma_of(const Overlay& overlay) {
  return {overlay.colour.map(without_luma)};
}

}  // namespace stereofuse
