#include "stereo/sync/clock_fit.hpp"
#include <ranges>

#include <algorithm>
#include <array>
#include <cmath>
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// Any two lie on a line, and so do three of which two are close together.
constexpr std::size_t min_for_drift = 4;

using Run = std::vector<OffsetObservation>;

double level_of(const Run& run, double drift) {
  std::vector<double> levels(run.size());
  std::ranges::transform(run, levels.begin(), [&](const OffsetObservation& seen) {
    return seen.offset - drift * seen.time;
  });
  return median(std::move(levels));
}

std::vector<Run> runs_of(std::span<const OffsetObservation> observations, double drift,
                         double tolerance) {
  std::vector<Run> runs;
  for (const OffsetObservation& seen : observations) {
    if (runs.empty() || !agree({.offset = level_of(runs.back(), drift)}, seen, drift, tolerance)) {
      runs.emplace_back();
    }
    runs.back().push_back(seen);
  }
  return runs;
}

/// By least squares, with a level of its own for each run. 0 where it gains less than `tolerance`.
double drift_within(std::vector<Run> runs, double tolerance) {
  // A probe that reaches across a slip lies between the two levels.
  for (std::size_t i = 1; i < runs.size(); ++i) {
    if (runs[i - 1].size() > 2) {
      runs[i - 1].pop_back();
    }
    if (runs[i].size() > 2) {
      runs[i].erase(runs[i].begin());
    }
  }
  double spread = 0;
  double rise = 0;
  std::size_t freedom = 0;
  for (const Run& run : runs) {
    double mean_time = 0;
    for (const OffsetObservation& seen : run) {
      mean_time += seen.time / static_cast<double>(run.size());
    }
    for (const OffsetObservation& seen : run) {
      spread += square(seen.time - mean_time);
      rise += (seen.time - mean_time) * (seen.offset - run.front().offset);
    }
    freedom += run.size() - 1;
  }
  if (freedom + 1 < min_for_drift || std::abs(rise) >= 2 * greatest_drift * spread) {
    return 0;
  }
  const double longest = std::ranges::max(runs | std::views::transform([](const Run& run) {
                                            return run.back().time - run.front().time;
                                          }));
  return std::abs(rise / spread) * longest > tolerance * 2 / 3 ? rise / spread : 0;
}

}  // namespace

bool agree(const OffsetObservation& first, const OffsetObservation& second, double drift,
           double tolerance) {
  const double residual = second.offset - first.offset - drift * (second.time - first.time);
  return std::abs(residual) <= std::max(tolerance, 2 * std::hypot(first.error, second.error));
}

double usual_drift(std::span<const OffsetObservation> observations) {
  std::vector<double> slopes;
  for (std::size_t i = 1; i < observations.size(); ++i) {
    const double rise = observations[i].offset - observations[i - 1].offset;
    if (const double seconds = observations[i].time - observations[i - 1].time;
        std::abs(rise) < 1.5 * greatest_drift * seconds) {
      slopes.push_back(rise / seconds);
    }
  }
  if (slopes.size() + 1 < min_for_drift) {
    return 0;
  }
  // Of the two in the middle, the gentler: half of the steps may hold a dropped frame.
  const std::array middle{quantile(slopes, 0.499), quantile(slopes, 0.501)};
  return std::ranges::min(middle, {}, [](double slope) { return std::abs(slope); });
}

OffsetCurve fit_offsets(std::span<const OffsetObservation> observations, double tolerance,
                        double convincing_correlation) {
  OffsetCurve curve{usual_drift(observations)};
  Run kept;
  for (std::size_t i = 0; i < observations.size(); ++i) {
    const OffsetObservation& seen = observations[i];
    const bool is_first = i == 0;
    const bool is_last = i + 1 == observations.size();
    if ((!is_first && agree(observations[i - 1], seen, curve.drift, tolerance)) ||
        (!is_last && agree(seen, observations[i + 1], curve.drift, tolerance)) ||
        ((is_first || is_last) && seen.correlation >= convincing_correlation)) {
      kept.push_back(seen);
    }
  }
  if (kept.empty()) {
    kept.push_back(std::ranges::max(observations, {}, &OffsetObservation::correlation));
  }
  for (int round = 0; round < 2; ++round) {
    curve.drift = drift_within(runs_of(kept, curve.drift, tolerance), tolerance);
  }
  for (const Run& run : runs_of(kept, curve.drift, tolerance)) {
    curve.pieces.push_back({level_of(run, curve.drift), run.front(), run.back()});
  }
  return curve;
}

}  // namespace stereofuse
