#include "calibration/raw/rendering.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <cmath>
#include <vector>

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

}  // namespace

float auto_brightness(const Image<Rgb>& light, const ChannelMix& mix) {
  constexpr float darkest_white = 1.F / 1024;
  std::vector<float> peaks;
  for (const Rgb colour : thinned(light.pixels(), 250'007)) {
    peaks.push_back(mix(colour).max());
  }
  return 1 / std::max(quantile(std::move(peaks), 0.99), darkest_white);
}

Frame render_light(const Image<Rgb>& light, const ChannelMix& mix, const GammaCurve& curve) {
  const std::vector<std::uint16_t> codes = codes_by_root(curve);
  const int width = light.width();
  Frame frame(light.size(), PixelFormat::srgb(16));
  tbb::parallel_for(0, light.height(), [&](int y) {
    std::vector<int> steps(width);
    const Rgb* const colours = &light(0, y);
    for (int c = 0; c < 3; ++c) {
      const Rgb weights = mix.rows[c];
      for (int x = 0; x < width; ++x) {
        const float value = dot(weights, colours[x]);
        const float lit = value > 0 ? value : 0;  // Unlike std::max, this also drops a NaN.
        // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and lround is not
        // vectorised.
        steps[x] = static_cast<int>(std::sqrt(std::min(lit, 1.F)) * table_steps + 0.5F);
      }
      auto* const row = frame.plane(c).row<std::uint16_t>(y);
      for (int x = 0; x < width; ++x) {
        row[x] = codes[steps[x]];
      }
    }
  });
  return frame;
}

}  // namespace stereofuse
