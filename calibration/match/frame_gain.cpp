#include "calibration/match/frame_gain.hpp"

#include <cmath>
#include <vector>

#include "calibration/correction/gain_field.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr std::size_t min_gain_samples = 12;
constexpr float darkest_useful = 0.03F;
constexpr float clipped = 0.985F;
constexpr float min_spread = 0.003F;
/// Neighbouring samples err alike, so this many count as one.
constexpr float samples_per_error = 6;

/// A channel that is clipped in either view says nothing about gain.
Rgb usable_lever(const ColourSample& sample) {
  Rgb lever = gain_lever(sample.source);
  for (int c = 0; c < 3; ++c) {
    if (sample.source[c] > clipped || sample.target[c] > clipped) {
      lever[c] = 0;
    }
  }
  return lever;
}

std::optional<Rgb> median_excess(std::span<const ColourSample> samples,
                                 std::span<const Rgb> levers) {
  Rgb excess;
  for (int c = 0; c < 3; ++c) {
    std::vector<float> ratios;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (levers[i][c] > darkest_useful) {
        ratios.push_back((samples[i].target[c] - samples[i].source[c]) / levers[i][c]);
      }
    }
    if (ratios.size() < min_gain_samples) {
      return std::nullopt;
    }
    excess[c] = median(std::move(ratios));
  }
  return excess;
}

}  // namespace

std::optional<FrameGain> estimate_gain(std::span<const ColourSample> samples) {
  std::vector<Rgb> levers;
  levers.reserve(samples.size());
  for (const ColourSample& sample : samples) {
    levers.push_back(usable_lever(sample));
  }
  std::optional<Rgb> excess = median_excess(samples, levers);
  if (!excess) {
    return std::nullopt;
  }
  std::vector<float> residuals(samples.size());
  float variance = 0;
  Rgb leverage;
  for (int round = 0; round < 4; ++round) {
    std::vector<float> telling;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const ColourSample& sample = samples[i];
      const Rgb residual =
          sample.target - clamp_unit(sample.source + *excess * gain_lever(sample.source));
      residuals[i] = dot(residual, residual) / 3;
      if (i % 2 == 0 && levers[i].max() > darkest_useful) {
        telling.push_back(residuals[i] * std::sqrt(sample.weight));
      }
    }
    variance = square(min_spread) + (telling.empty() ? 0 : median(std::move(telling)));
    Rgb pull;
    leverage = Rgb::grey(1e-9F);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      // Edges keep some say, or the gain would follow the flat areas' coding errors alone.
      const Rgb lever = levers[i] * (std::sqrt(samples[i].weight) *
                                     inlier_weight(residuals[i] / (20 * variance)));
      pull += lever * (samples[i].target - samples[i].source);
      leverage += lever * levers[i];
    }
    excess = pull / leverage;
  }
  return FrameGain{
      each_channel(*excess, [](float value) { return std::clamp(1 + value, 0.2F, 5.F); }),
      std::sqrt(samples_per_error * variance / leverage.min())};
}

}  // namespace stereofuse
