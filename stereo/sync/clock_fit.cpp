#include "stereo/sync/clock_fit.hpp"

#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// Any two lie on a line, and so do three of which two are close together.
constexpr std::size_t min_observations = 4;

/// By least squares. Nothing where the line is steeper than any drift.
std::optional<ViewClock> line_through(std::span<const OffsetObservation> observations) {
  double mean_time = 0;
  double mean_offset = 0;
  for (const OffsetObservation& observation : observations) {
    mean_time += observation.time / static_cast<double>(observations.size());
    mean_offset += observation.offset / static_cast<double>(observations.size());
  }
  double spread = 0;
  double rise = 0;
  for (const OffsetObservation& observation : observations) {
    spread += square(observation.time - mean_time);
    rise += (observation.time - mean_time) * (observation.offset - mean_offset);
  }
  if (std::abs(rise) >= 2 * greatest_drift * spread) {
    return std::nullopt;
  }
  const double slope = rise / spread;
  return ViewClock{mean_offset - slope * mean_time, 1 / (1 + slope)};
}

}  // namespace

bool agrees(const OffsetObservation& observation, const ViewClock& clock, double tolerance) {
  const double residual =
      observation.time + observation.offset - clock.common_time(observation.time);
  return std::abs(residual) <= std::max(tolerance, 2 * observation.error);
}

std::optional<ViewClock> fit_clock(std::span<const OffsetObservation> observations,
                                   double tolerance) {
  std::vector<OffsetObservation> maximum;
  for (std::size_t second = 1; second < observations.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      if (const auto clock = line_through({{observations[first], observations[second]}})) {
        std::vector<OffsetObservation> agreeing;
        std::ranges::copy_if(
            observations, std::back_inserter(agreeing),
            [&](const OffsetObservation& one) { return agrees(one, *clock, tolerance); });
        if (agreeing.size() > maximum.size()) {
          maximum = std::move(agreeing);
        }
      }
    }
  }
  if (maximum.size() < min_observations || maximum.size() + 1 < observations.size()) {
    return std::nullopt;
  }
  return line_through(maximum);
}

}  // namespace stereofuse
