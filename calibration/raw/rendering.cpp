#include "calibration/raw/rendering.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <cmath>
#include <opencv2/core.hpp>
#include <vector>

#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// The table runs over the root of light, where a gamma curve is nearly straight. At this size the
/// nearest entry is within a code of the curve.
constexpr int table_steps = 1 << 17;

std::vector<std::uint16_t> codes_by_root(const GammaCurve& curve) {
  std::vector<std::uint16_t> codes(table_steps + 1);
  tbb::parallel_for(0, table_steps + 1, [&](int step) {
    const double encoded = curve.encode(square(static_cast<double>(step) / table_steps));
    codes[step] = static_cast<std::uint16_t>(std::lround(encoded * 65535));
  });
  return codes;
}

void find_steps(std::span<const float> light, std::span<int> steps) {
  for (std::size_t i = 0; i < light.size(); ++i) {
    const float lit = light[i] > 0 ? light[i] : 0;  // Unlike std::max, this also drops a NaN.
    steps[i] = static_cast<int>(std::sqrt(std::min(lit, 1.F)) * (2 * table_steps) + 1) / 2;
  }
}

}  // namespace

float auto_brightness(const Image<Rgb>& light, const ColourMatrix& mix) {
  constexpr float darkest_white = 1.F / 1024;
  std::vector<float> peaks;
  for (const Rgb colour : subsample(light.pixels(), 250'007)) {
    peaks.push_back(mix(colour).max());
  }
  return 1 / std::max(quantile(std::move(peaks), 0.99), darkest_white);
}

Frame render_light(const Image<Rgb>& light, const ColourMatrix& mix, const GammaCurve& curve) {
  const std::vector<std::uint16_t> codes = codes_by_root(curve);
  cv::Matx33f matrix;
  for (int i = 0; i < 9; ++i) {
    matrix.val[i] = mix.rows[i / 3][i % 3];
  }
  Frame frame(light.size(), PixelFormat::srgb(16));
  tbb::parallel_for(tbb::blocked_range(0, light.height()),
                    [&](const tbb::blocked_range<int>& rows) {
                      const int width = light.width();
                      cv::Mat mixed;
                      std::vector<int> steps(std::size_t{3} * width);
                      for (int y = rows.begin(); y < rows.end(); ++y) {
                        cv::transform(as_mat(light).row(y), mixed, matrix);
                        find_steps({mixed.ptr<float>(), steps.size()}, steps);
                        for (int c = 0; c < 3; ++c) {
                          auto* const row = frame.plane(c).row<std::uint16_t>(y);
                          for (int x = 0; x < width; ++x) {
                            row[x] = codes[steps[3 * x + c]];
                          }
                        }
                      }
                    });
  return frame;
}

}  // namespace stereofuse
