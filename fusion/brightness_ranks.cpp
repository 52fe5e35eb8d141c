#include "fusion/brightness_ranks.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace stereofuse {

GreyBytes brightness_ranks(const Image<float>& levels) {
  constexpr int steps = 1024;
  const auto step_of = [](float level) {
    return std::clamp(static_cast<int>(level * steps), 0, steps - 1);
  };
  std::array<int, steps + 1> below{};
  for (const float level : levels.pixels()) {
    below[step_of(level) + 1] += static_cast<int>(level >= 0);
  }
  std::partial_sum(below.begin(), below.end(), below.begin());
  std::array<std::uint8_t, steps> rank{};
  for (int i = 0; i < steps; ++i) {
    rank[i] =
        static_cast<std::uint8_t>(127.5 * (below[i] + below[i + 1]) / std::max(1, below.back()));
  }
  return levels.map([&](float level) { return rank[step_of(level)]; });
}

}  // namespace stereofuse
