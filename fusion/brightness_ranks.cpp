#include "fusion/brightness_ranks.hpp"

#include <algorithm>
#include <numeric>

namespace stereofuse {
namespace {

constexpr int steps = 1024;
using Table = std::array<std::uint8_t, steps>;

int step_of(float level) {
  return std::clamp(static_cast<int>(level * steps), 0, steps - 1);
}

/// The share of the picture that is darker than each step, counting half of the step itself.
std::array<float, steps> shares_below(const Image<float>& levels) {
  std::array<int, steps + 1> below{};
  for (const float level : levels.pixels()) {
    below[step_of(level) + 1] += static_cast<int>(level >= 0);
  }
  std::partial_sum(below.begin(), below.end(), below.begin());
  std::array<float, steps> shares{};
  for (int i = 0; i < steps; ++i) {
    shares[i] = static_cast<float>(below[i] + below[i + 1]) /
                static_cast<float>(2 * std::max(1, below.back()));
  }
  return shares;
}

GreyBytes through(const Table& table, const Image<float>& levels) {
  return levels.map([&](float level) { return table[step_of(level)]; });
}

}  // namespace

GreyBytes brightness_ranks(const Image<float>& levels) {
  Table ranks{};
  std::ranges::transform(shares_below(levels), ranks.begin(),
                         [](float share) { return static_cast<std::uint8_t>(255 * share); });
  return through(ranks, levels);
}

std::array<GreyBytes, 2> in_like_tones(const Image<float>& first, const Image<float>& second) {
  constexpr int darkest_white = steps / 8;
  const std::array<float, steps> first_shares = shares_below(first);
  const std::array<float, steps> second_shares = shares_below(second);
  const auto step_at = [&](float share) {
    return static_cast<int>(std::ranges::lower_bound(first_shares, share) - first_shares.begin());
  };
  const int white = std::max(step_at(0.995F), darkest_white);
  const auto tone = [&](int step) {
    return static_cast<std::uint8_t>(std::min(255, step * 255 / white));
  };
  Table first_tones{};
  Table second_tones{};
  for (int step = 0; step < steps; ++step) {
    first_tones[step] = tone(step);
    second_tones[step] = tone(step_at(second_shares[step]));
  }
  return {through(first_tones, first), through(second_tones, second)};
}

}  // namespace stereofuse
