#include "fusion/features/brightness_ranks.hpp"

#include <algorithm>
#include <numeric>

namespace stereofuse {
namespace {

constexpr int steps = 1024;
using Table = std::array<std::uint8_t, steps>;

int step_of(float level) {
  return std::clamp(static_cast<int>(level * steps), 0, steps - 1);
}

/// The fraction of the picture that is darker than each step, counting half of the step itself.
std::array<float, steps> fractions_below(const Image<float>& levels) {
  std::array<int, steps + 1> below{};
  for (const float level : levels.pixels()) {
    below[step_of(level) + 1] += static_cast<int>(level >= 0);
  }
  std::partial_sum(below.begin(), below.end(), below.begin());
  std::array<float, steps> fractions{};
  for (int i = 0; i < steps; ++i) {
    fractions[i] = static_cast<float>(below[i] + below[i + 1]) /
                   static_cast<float>(2 * std::max(1, below.back()));
  }
  return fractions;
}

GreyBytes through(const Table& table, const Image<float>& levels) {
  return levels.map([&](float level) { return table[step_of(level)]; });
}

}  // namespace

GreyBytes brightness_ranks(const Image<float>& levels) {
  Table ranks{};
  std::ranges::transform(fractions_below(levels), ranks.begin(),
                         [](float fraction) { return static_cast<std::uint8_t>(255 * fraction); });
  return through(ranks, levels);
}

std::array<GreyBytes, 2> in_like_tones(const Image<float>& first, const Image<float>& second) {
  constexpr int darkest_white = steps / 8;
  const std::array<float, steps> first_fractions = fractions_below(first);
  const std::array<float, steps> second_fractions = fractions_below(second);
  const auto step_at = [&](float fraction) {
    return static_cast<int>(std::ranges::lower_bound(first_fractions, fraction) -
                            first_fractions.begin());
  };
  const int white = std::max(step_at(0.995F), darkest_white);
  const auto tone = [&](int step) {
    return static_cast<std::uint8_t>(std::min(255, step * 255 / white));
  };
  Table first_tones{};
  Table second_tones{};
  for (int step = 0; step < steps; ++step) {
    first_tones[step] = tone(step);
    second_tones[step] = tone(step_at(second_fractions[step]));
  }
  return {through(first_tones, first), through(second_tones, second)};
}

}  // namespace stereofuse
