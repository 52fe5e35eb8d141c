#include "stereo/sharpness/sharpen.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "core/image/plane_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// What the blur took away, as a difference of two Gaussians. The finest detail is left out: the
/// blur has put it beyond recall, and only noise is there.
cv::Mat_<float> lost_detail(const cv::Mat_<float>& values, float blur) {
  // With 1 only the coarsest detail would come back; this much also restores the middle.
  constexpr float boost = 1.9F;
  const float inner = std::max(0.5F, 0.55F * blur);
  const float outer = 1.5F * inner;
  cv::Mat_<float> fine;
  cv::Mat_<float> coarse;
  cv::GaussianBlur(values, fine, {}, inner);
  cv::GaussianBlur(values, coarse, {}, outer);
  const float amount = boost * square(blur) / (square(outer) - square(inner));
  cv::addWeighted(fine, amount, coarse, -amount, 0, fine);
  return fine;
}

/// The energy that noise alone seldom reaches.
float noise_ceiling(const cv::Mat_<float>& energy) {
  constexpr int step = 7;
  constexpr float blank = 1e-3F;  // Clipped parts and borders have no noise to show.
  constexpr float over_plainest = 3.5F;
  std::vector<float> energies{blank};
  for (int y = 0; y < energy.rows; y += step) {
    for (int x = 0; x < energy.cols; x += step) {
      if (energy(y, x) > blank) {
        energies.push_back(energy(y, x));
      }
    }
  }
  return over_plainest * quantile(std::move(energies), 0.08);
}

void sharpen_plane(const cv::Mat& source, float blur, cv::Mat target) {
  cv::Mat_<float> values;
  source.convertTo(values, CV_32F);
  const cv::Mat_<float> detail = lost_detail(values, blur);
  const int radius = std::max(1, static_cast<int>(std::ceil(blur)));
  // Judged over some pixels, so that one grain of noise does not pass for an edge.
  cv::Mat_<float> energy;
  cv::blur(detail.mul(detail), energy, {2 * radius + 3, 2 * radius + 3});
  const float ceiling = noise_ceiling(energy);
  for (int y = 0; y < values.rows; ++y) {
    for (int x = 0; x < values.cols; ++x) {
      values(y, x) += detail(y, x) * (1 - ceiling / std::max(energy(y, x), ceiling));
    }
  }
  values.convertTo(target, target.type());
  const cv::Mat neighbours = cv::Mat::ones(2 * radius + 1, 2 * radius + 1, CV_8U);
  cv::Mat bound;
  cv::erode(source, bound, neighbours);
  cv::max(target, bound, target);
  cv::dilate(source, bound, neighbours);
  cv::min(target, bound, target);
}

}  // namespace

Frame sharpened(const Frame& frame, float blur) {
  Frame result(frame.size(), frame.format());
  for (int plane = 0; plane < 3; ++plane) {
    if (plane == 0 || frame.format().matrix == Matrix::rgb) {
      sharpen_plane(as_mat(frame, plane), blur, as_mat(result, plane));
    } else {
      as_mat(frame, plane).copyTo(as_mat(result, plane));
    }
  }
  return result;
}

}  // namespace stereofuse
