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

constexpr int max_run = 256;

/// `frame` must outlive it.
PixelSink renderer_into(const Frame& frame, const ColourMatrix& mix, const GammaCurve& curve) {
  return [&frame, mix, codes = codes_by_root(curve)](const PixelRun& run) {
    const auto [red, green, blue] = run.channels;
    std::array<int, max_run> steps{};
    for (int first = 0; first < run.length; first += max_run) {
      const int length = std::min(max_run, run.length - first);
      for (int c = 0; c < 3; ++c) {
        const Rgb weights = mix.rows[c];
        for (int i = 0; i < length; ++i) {
          const float light = dot(weights, {red[first + i], green[first + i], blue[first + i]});
          const float lit = light > 0 ? light : 0;  // Unlike std::max, this also drops a NaN.
          steps[i] = static_cast<int>(std::sqrt(std::min(lit, 1.F)) * (2 * table_steps) + 1) >> 1;
        }
        std::transform(steps.begin(), steps.begin() + length,
                       frame.plane(c).row<std::uint16_t>(run.y) + run.x + first,
                       [table = codes.data()](int step) { return table[step]; });
      }
    }
  };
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
  Frame frame(light.size(), PixelFormat::srgb(16));
  const PixelSink render = renderer_into(frame, mix, curve);
  tbb::parallel_for(0, light.height(), [&](int y) {
    Image<float> channels({light.width(), 3});
    for (int x = 0; x < light.width(); ++x) {
      for (int c = 0; c < 3; ++c) {
        channels(x, c) = light(x, y)[c];
      }
    }
    render({0, y, light.width(), {&channels(0, 0), &channels(0, 1), &channels(0, 2)}});
  });
  return frame;
}

Frame render_light(const MosaicSource& mosaic, const DemosaicOptions& options,
                   const ColourMatrix& mix, const GammaCurve& curve) {
  Frame frame(mosaic.size, PixelFormat::srgb(16));
  demosaic(mosaic, options, renderer_into(frame, mix, curve));
  return frame;
}

}  // namespace stereofuse
