#include "stereo/sync/audio_signal.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <opencv2/core.hpp>
#include <vector>

#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr int window = 256;
constexpr int hop = 80;
/// In bins of 31.25 Hz. Below the first lie wind, handling and mains hum.
constexpr std::array band_edges{4, 10, 17, 26, 38, 53, 72, 94, 120};
constexpr int bands = band_edges.size() - 1;

/// Every recording begins and ends with a step, which tells nothing of the scene.
constexpr int ends_left_out = analysed_audio_rate / 4;
/// A band this far under the mean power holds only what a codec or a louder band spills into it.
constexpr float masked_fraction = 1e-3F;
/// The power of about one step of 16-bit audio.
constexpr float silent_power = 1e-5F;
/// In the natural logarithm of power: half a decibel.
constexpr float noise = 0.115F;
constexpr double trend_seconds = 0.3;

Image<float> band_powers(std::span<const float> samples, int count) {
  std::array<float, window> hann{};
  for (int i = 0; i < window; ++i) {
    hann[i] = static_cast<float>(square(std::sin(std::numbers::pi * (i + 0.5) / window)));
  }
  Image<float> powers({count, bands});
  std::vector<float> piece(window);
  std::vector<cv::Vec2f> spectrum;
  for (int step = 0; step < count; ++step) {
    for (int i = 0; i < window; ++i) {
      const float sample = samples[step * hop + i];
      piece[i] = std::isfinite(sample) ? hann[i] * std::clamp(sample, -1e3F, 1e3F) : 0;
    }
    cv::dft(piece, spectrum, cv::DFT_COMPLEX_OUTPUT);
    for (int band = 0; band < bands; ++band) {
      for (int bin = band_edges[band]; bin < band_edges[band + 1]; ++bin) {
        powers(step, band) += spectrum[bin].dot(spectrum[bin]);
      }
    }
  }
  return powers;
}

}  // namespace

FeatureSignal audio_signal(std::span<const float> samples, double start) {
  const int count = (static_cast<int>(samples.size()) - 2 * ends_left_out - window) / hop;
  if (count <= 0) {
    return {};
  }
  const Image<float> powers = band_powers(samples.subspan(ends_left_out), count);
  const double mean_power =
      std::reduce(powers.pixels().begin(), powers.pixels().end(), 0.0) / count;
  const float floor = silent_power + masked_fraction * static_cast<float>(mean_power);
  FeatureSignal signal{start + (ends_left_out + window / 2.0) / analysed_audio_rate,
                       double{analysed_audio_rate} / hop, powers.map([floor](float power) {
                         return std::log(power + floor) / noise;
                       })};
  remove_trend(signal, trend_seconds);
  return signal;
}

}  // namespace stereofuse
