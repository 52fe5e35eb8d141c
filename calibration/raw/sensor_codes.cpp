#include "calibration/raw/sensor_codes.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace stereofuse {
namespace {

template <typename Value>
Value repeated(const Image<Value>& period, int x, int y) {
  return period(x % period.width(), y % period.height());
}

std::optional<std::uint16_t> mean_around(SensorSite site, int radius, const SensorCodes& codes,
                                         const Image<std::uint8_t>& filters,
                                         const Image<std::uint8_t>& is_dead) {
  int sum = 0;
  int count = 0;
  for (int y = site.y - radius; y <= site.y + radius; ++y) {
    for (int x = site.x - radius; x <= site.x + radius; ++x) {
      if (codes.contains(point(x, y)) && is_dead(x, y) == 0 &&
          repeated(filters, x, y) == repeated(filters, site.x, site.y)) {
        sum += codes(x, y);
        ++count;
      }
    }
  }
  return count > 0 ? std::optional(static_cast<std::uint16_t>((sum + count / 2) / count))
                   : std::nullopt;
}

}  // namespace

void repair_dead_pixels(SensorCodes& codes, const Image<std::uint8_t>& filters,
                        std::span<const SensorSite> dead) {
  constexpr int furthest = 4;
  Image<std::uint8_t> is_dead(dead.empty() ? Size{} : codes.size());
  for (const SensorSite site : dead) {
    is_dead(site.x, site.y) = 1;
  }
  for (const SensorSite site : dead) {
    for (int radius = 1; radius <= furthest; ++radius) {
      if (const auto mean = mean_around(site, radius, codes, filters, is_dead)) {
        codes(site.x, site.y) = *mean;
        break;
      }
    }
  }
}

void subtract_dark_frame(SensorCodes& codes, const SensorCodes& dark, const SensorLevels& levels) {
  tbb::parallel_for(0, codes.height(), [&](int y) {
    for (int x = 0; x < codes.width(); ++x) {
      if (static_cast<float>(codes(x, y)) < levels.white) {
        const int black = static_cast<int>(repeated(levels.black, x, y));
        codes(x, y) =
            static_cast<std::uint16_t>(std::clamp(codes(x, y) - dark(x, y) + black, 0, 65535));
      }
    }
  });
}

float find_saturation(const SensorCodes& codes, const SensorLevels& levels) {
  constexpr int bins = 256;
  constexpr int lowest_believable = bins * 3 / 4;
  constexpr int row_step = 3;  // Odd, so as to meet every colour.
  constexpr int heap_ratio = 4;
  const float black = std::ranges::min(levels.black.pixels());
  const float bin_width = (levels.white - black) / bins;
  const float min_code = black + (lowest_believable - 3) * bin_width;
  std::array<std::int64_t, bins + 1> counts{};
  for (int y = 0; y < codes.height(); y += row_step) {
    for (int x = 0; x < codes.width(); ++x) {
      if (const auto code = static_cast<float>(codes(x, y)); code >= min_code) {
        ++counts[std::min(static_cast<int>((code - black) / bin_width), bins)];
      }
    }
  }
  // Fewer samples than this are hot pixels.
  const std::int64_t enough = std::max<std::int64_t>(codes.size().area() / row_step / 10'000, 16);
  int top = bins;
  while (top >= lowest_believable && counts[top] < enough) {
    --top;
  }
  if (top == bins || top < lowest_believable ||
      counts[top] + counts[top - 1] < heap_ratio * (counts[top - 2] + counts[top - 3])) {
    return levels.white;
  }
  const int foot = counts[top - 1] * heap_ratio > counts[top] ? top - 1 : top;
  return std::floor(black + static_cast<float>(foot) * bin_width);
}

MosaicSource normalised(const SensorCodes& codes, const SensorLevels& levels) {
  Image<float> black({codes.width(), levels.black.height()});
  for (int y = 0; y < black.height(); ++y) {
    for (int x = 0; x < black.width(); ++x) {
      black(x, y) = repeated(levels.black, x, y);
    }
  }
  // One scale for all, or the colour with the highest black would gain on the others.
  const float scale = 1 / (levels.white - std::ranges::max(levels.black.pixels()));
  return {codes.size(),
          [&codes, black = std::move(black), scale](int x, int y, std::span<float> samples) {
            std::transform(&codes(x, y), &codes(x, y) + samples.size(),
                           &black(x, y % black.height()), samples.begin(),
                           [scale](std::uint16_t code, float floor) {
                             return std::min((static_cast<float>(code) - floor) * scale, 1.F);
                           });
          }};
}

}  // namespace stereofuse
