#include "stereo/sync/offset_search.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "stereo/sync/correlation.hpp"

namespace stereofuse {
namespace {

constexpr double min_overlap_seconds = 1;
constexpr int min_overlap_samples = 12;
/// Neighbouring trial speeds part by so many samples over a signal, which no peak is narrower than.
constexpr double samples_between_speeds = 3;
constexpr int max_speeds_each_way = 40;

/// The view's signal at one speed, and where it then fits.
struct Trial {
  double speed = 1;
  FeatureSignal view;
  std::vector<Peak> peaks;
  Peak best;
};

Trial best_trial(const FeatureSignal& reference, const FeatureSignal& view, int min_overlap) {
  const auto try_speed = [&](double speed) {
    Trial trial{speed, slowed(view, speed)};
    trial.peaks = correlation_peaks(reference, trial.view, min_overlap);
    if (!trial.peaks.empty()) {
      trial.best = std::ranges::max(trial.peaks, {}, &Peak::significance);
    }
    return trial;
  };
  const double step = std::max(samples_between_speeds / std::min(reference.length(), view.length()),
                               greatest_drift / max_speeds_each_way);
  // Resampling smooths noise away, which alone must not win.
  constexpr double clear_gain = 1.05;
  Trial chosen = try_speed(1);
  for (int steps = 1; (steps - 0.5) * step < greatest_drift; ++steps) {
    for (const int sign : {-1, 1}) {
      Trial trial = try_speed(1 + sign * steps * step);
      if (trial.best.significance > clear_gain * chosen.best.significance) {
        chosen = std::move(trial);
      }
    }
  }
  return chosen;
}

/// Whether `peak` fits nearly as well as `best`, over an overlap long enough to count.
bool rivals(const Peak& peak, const Peak& best) {
  // Above this, correlation tells of the compression and no longer of the scene.
  constexpr double as_good_as_any = 0.97;
  return std::atanh(peak.correlation) >
             0.8 * std::atanh(std::min(best.correlation, as_good_as_any)) &&
         peak.significance > 0.5 * best.significance;
}

}  // namespace

std::optional<OffsetObservation> find_offset(const FeatureSignal& reference,
                                             const FeatureSignal& view,
                                             const OffsetSearch& search) {
  const double rate = view.rate;
  const int min_overlap =
      std::max(min_overlap_samples, static_cast<int>(min_overlap_seconds * rate));
  if (std::min(reference.length(), view.length()) < min_overlap) {
    return std::nullopt;
  }
  const Trial trial = best_trial(reference, view, min_overlap);
  if (trial.best.significance < search.min_significance ||
      trial.best.correlation < search.min_correlation) {
    return std::nullopt;
  }
  std::vector<OffsetObservation> fits;
  for (const Peak& peak : trial.peaks) {
    if (rivals(peak, trial.best)) {
      const double sample = centre_of_agreement(reference, trial.view, peak);
      const double time = view.start + sample * trial.speed / rate;
      const double offset = reference.start + (sample + peak.shift) / rate - time;
      if (std::abs(offset - search.expected) <=
          search.radius + greatest_drift * (time - view.start)) {
        fits.push_back({time, offset, peak.shift_error / rate, false, peak.correlation});
      }
    }
  }
  if (fits.size() == 1) {
    return fits.front();
  }
  for (OffsetObservation& fit : fits) {
    if (std::abs(fit.offset - search.expected) * rate < 0.5) {
      fit.repeats = true;
      return fit;
    }
  }
  return std::nullopt;
}

}  // namespace stereofuse
