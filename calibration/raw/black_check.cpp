#include "calibration/raw/black_check.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// Holds whole periods of Bayer and X-Trans filters, and averages the noise away.
constexpr int black_block = 12;

/// Each colour's mean above the stated black, in the block at a corner.
Rgb block_above_black(const SensorCodes& codes, const Image<std::uint8_t>& filters,
                      const Image<float>& black, int left, int top) {
  Rgb sum;
  Rgb count;
  for (int y = top; y < top + black_block; ++y) {
    for (int x = left; x < left + black_block; ++x) {
      const int c = filters(x % filters.width(), y % filters.height()) % 3;
      sum[c] += static_cast<float>(codes(x, y)) - black(x % black.width(), y % black.height());
      ++count[c];
    }
  }
  return sum / each_channel(count, [](float n) { return std::max(n, 1.F); });
}

}  // namespace

std::optional<float> contradicting_black(const SensorCodes& codes,
                                         const Image<std::uint8_t>& filters,
                                         const SensorLevels& levels, Rgb light) {
  constexpr double blocks_wanted = 5000;
  const int step = std::max(
      black_block,
      static_cast<int>(std::sqrt(static_cast<double>(codes.size().area()) / blocks_wanted)));
  std::array<std::vector<float>, 3> means;
  for (int y = 0; y + black_block <= codes.height(); y += step) {
    for (int x = 0; x + black_block <= codes.width(); x += step) {
      const Rgb mean = block_above_black(codes, filters, levels.black, x, y);
      for (int c = 0; c < 3; ++c) {
        means[c].push_back(mean[c]);
      }
    }
  }
  if (means[0].empty()) {
    return std::nullopt;
  }
  const float black = std::ranges::min(levels.black.pixels());
  const float range = levels.white - black;
  // Not the very darkest, which may be a sensor's blank edge.
  constexpr double darkest = 0.02;
  const Rgb floor{quantile(means[0], darkest), quantile(means[1], darkest),
                  quantile(means[2], darkest)};
  if (floor.min() < -0.005F * range && floor.min() > 1 - black) {
    return black + floor.min();
  }
  // Haze lifts each channel as far as the light does. Only an offset lifts them all alike.
  const float light_ratio = light.min() / light.max();
  const bool is_lifted_alike =
      light_ratio < 0.75F && floor.min() > floor.max() * std::max(0.8F, light_ratio + 0.2F);
  const bool has_brighter_parts = quantile(means[1], 0.98) > 1.5F * floor.g;
  return floor.min() > 0.012F * range && is_lifted_alike && has_brighter_parts
             ? std::optional(black + floor.min())
             : std::nullopt;
}

}  // namespace stereofuse
