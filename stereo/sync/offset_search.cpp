#include "stereo/sync/offset_search.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "stereo/sync/correlation.hpp"

namespace stereofuse {
namespace {

constexpr double least_overlap_seconds = 1;
constexpr int least_overlap_samples = 12;
/// Neighbouring trial speeds part by so many samples over a trace, which no peak is narrower than.
constexpr double samples_between_speeds = 3;
constexpr int most_speeds_each_way = 40;

/// The view's trace at one speed, and where it then fits.
struct Trial {
  double speed = 1;
  Trace view;
  std::vector<Peak> peaks;
  Peak best;
};

Trial best_trial(const Trace& reference, const Trace& view, int least_overlap) {
  const auto try_speed = [&](double speed) {
    Trial trial{speed, slowed(view, speed)};
    trial.peaks = correlation_peaks(reference, trial.view, least_overlap);
    if (!trial.peaks.empty()) {
      trial.best = std::ranges::max(trial.peaks, {}, &Peak::significance);
    }
    return trial;
  };
  const double step = std::max(samples_between_speeds / std::min(reference.length(), view.length()),
                               greatest_drift / most_speeds_each_way);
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
  // Above this, likeness tells of the compression and no longer of the scene.
  constexpr double as_good_as_any = 0.97;
  return std::atanh(peak.likeness) > 0.8 * std::atanh(std::min(best.likeness, as_good_as_any)) &&
         peak.significance > 0.5 * best.significance;
}

}  // namespace

std::optional<OffsetSighting> find_offset(const Trace& reference, const Trace& view,
                                          const OffsetSearch& search) {
  const double rate = view.rate;
  const int least_overlap =
      std::max(least_overlap_samples, static_cast<int>(least_overlap_seconds * rate));
  if (std::min(reference.length(), view.length()) < least_overlap) {
    return std::nullopt;
  }
  const Trial trial = best_trial(reference, view, least_overlap);
  if (trial.best.significance < search.least_significance ||
      trial.best.likeness < search.least_likeness) {
    return std::nullopt;
  }
  std::vector<OffsetSighting> fits;
  for (const Peak& peak : trial.peaks) {
    if (rivals(peak, trial.best)) {
      const double sample = centre_of_agreement(reference, trial.view, peak);
      const double time = view.start + sample * trial.speed / rate;
      const double offset = reference.start + (sample + peak.shift) / rate - time;
      if (std::abs(offset - search.expected) <=
          search.reach + greatest_drift * (time - view.start)) {
        fits.push_back({time, offset, peak.shift_error / rate});
      }
    }
  }
  if (fits.size() == 1) {
    return fits.front();
  }
  for (OffsetSighting& fit : fits) {
    if (std::abs(fit.offset - search.expected) * rate < 0.5) {
      fit.repeats = true;
      return fit;
    }
  }
  return std::nullopt;
}

}  // namespace stereofuse
