#include "calibration/raw/plane_filters.hpp"

#include <array>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "calibration/raw/each_pixel.hpp"
#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// Soft thresholds on an undecimated wavelet transform. Photon noise is even in the root of light.
void denoise(Image<float>& plane, float noise) {
  // The deviation that white noise of 1 has in each level of the 1-2-1 transform.
  constexpr std::array level_noise{0.800F, 0.274F, 0.120F, 0.059F, 0.029F};
  constexpr float pedestal = 0.002F;  // Cutting off noise below black would lift the shadows.
  change_pixels(plane, [&](float light) { return std::sqrt(std::max(light + pedestal, 0.F)); });
  Image<float> finer = plane;
  Image<float> coarser(plane.size());
  for (int step = 1; const float fraction : level_noise) {
    cv::Mat kernel = cv::Mat::zeros(2 * step + 1, 1, CV_32F);
    kernel.at<float>(0) = kernel.at<float>(2 * step) = 0.25F;
    kernel.at<float>(step) = 0.5F;
    cv::sepFilter2D(as_mat(finer), as_mat(coarser), CV_32F, kernel, kernel);
    const float threshold = fraction * noise / 65536;
    each_pixel(plane.size(), [&](int x, int y) {
      plane(x, y) -= std::clamp(finer(x, y) - coarser(x, y), -threshold, threshold);
    });
    std::swap(finer, coarser);
    step *= 2;
  }
  change_pixels(plane, [&](float root) { return square(root) - pedestal; });
}

/// `sample(x, y)` refers to one colour's samples, wherever they are stored.
template <typename Sample>
void filter_plane(Size size, const Sample& sample, float noise, float magnification) {
  Image<float> plane(size);
  each_pixel(size, [&](int x, int y) { plane(x, y) = sample(x, y); });
  if (noise > 0) {
    denoise(plane, noise);
  }
  const Point centre = pixel_at({}, size);
  each_pixel(size, [&](int x, int y) {
    sample(x, y) = plane.interpolate(centre + (point(x, y) - centre) * (1 / magnification));
  });
}

}  // namespace

void filter_planes(Image<float>& mosaic, BayerPattern pattern, const PlaneFilters& filters) {
  if (filters == PlaneFilters{}) {
    return;
  }
  for (int phase = 0; phase < 4; ++phase) {
    const int left = phase % 2;
    const int top = phase / 2;
    filter_plane(
        {(mosaic.width() + 1 - left) / 2, (mosaic.height() + 1 - top) / 2},
        [&](int x, int y) -> float& { return mosaic(2 * x + left, 2 * y + top); }, filters.noise,
        filters.magnification[channel_at(pattern, left, top)]);
  }
}

void filter_planes(Image<Rgb>& picture, const PlaneFilters& filters) {
  if (filters == PlaneFilters{}) {
    return;
  }
  for (int c = 0; c < 3; ++c) {
    filter_plane(
        picture.size(), [&](int x, int y) -> float& { return picture(x, y)[c]; }, filters.noise,
        filters.magnification[c]);
  }
}

}  // namespace stereofuse
