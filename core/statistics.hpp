#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace stereofuse {

/// The value that `fraction` of the values lie below. There must be at least one.
template <typename Number>
Number quantile(std::vector<Number> values, double fraction) {
  const auto rank = static_cast<std::size_t>(fraction * static_cast<double>(values.size()));
  const auto chosen = values.begin() + std::min(rank, values.size() - 1);
  std::nth_element(values.begin(), chosen, values.end());
  return *chosen;
}

template <typename Number>
Number median(std::vector<Number> values) {
  return quantile(std::move(values), 0.5);
}

template <typename Number>
constexpr Number square(Number value) {
  return value * value;
}

/// Geman and McClure's weight for a squared residual in units of its scale: far outliers get no
/// say.
template <typename Number>
constexpr Number inlier_weight(Number squared_residual) {
  return 1 / square(1 + squared_residual);
}

/// Rises smoothly from 0 at `low` to 1 at `high`.
constexpr float smooth_step(float low, float high, float value) {
  const float fraction = std::clamp((value - low) / (high - low), 0.F, 1.F);
  return fraction * fraction * (3 - 2 * fraction);
}

/// Evenly spaced members of `values`, at most `maximum` of them.
template <typename Range>
auto subsample(const Range& values, std::size_t maximum) {
  const std::size_t count = std::min(values.size(), maximum);
  std::vector<typename Range::value_type> kept;
  kept.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    kept.push_back(values[i * values.size() / count]);
  }
  return kept;
}

}  // namespace stereofuse
