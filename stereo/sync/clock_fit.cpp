#include "stereo/sync/clock_fit.hpp"

#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// Any two lie on a line, and so do three of which two are close together.
constexpr std::size_t least_sightings = 4;

/// By least squares. Nothing where the line is steeper than any drift.
std::optional<ViewClock> line_through(std::span<const OffsetSighting> sightings) {
  double mean_time = 0;
  double mean_offset = 0;
  for (const OffsetSighting& sighting : sightings) {
    mean_time += sighting.time / static_cast<double>(sightings.size());
    mean_offset += sighting.offset / static_cast<double>(sightings.size());
  }
  double spread = 0;
  double rise = 0;
  for (const OffsetSighting& sighting : sightings) {
    spread += square(sighting.time - mean_time);
    rise += (sighting.time - mean_time) * (sighting.offset - mean_offset);
  }
  if (std::abs(rise) >= 2 * greatest_drift * spread) {
    return std::nullopt;
  }
  const double slope = rise / spread;
  return ViewClock{mean_offset - slope * mean_time, 1 / (1 + slope)};
}

}  // namespace

bool agrees(const OffsetSighting& sighting, const ViewClock& clock, double tolerance) {
  const double miss = sighting.time + sighting.offset - clock.common_time(sighting.time);
  return std::abs(miss) <= std::max(tolerance, 2 * sighting.error);
}

std::optional<ViewClock> fit_clock(std::span<const OffsetSighting> sightings, double tolerance) {
  std::vector<OffsetSighting> most;
  for (std::size_t second = 1; second < sightings.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      if (const auto clock = line_through({{sightings[first], sightings[second]}})) {
        std::vector<OffsetSighting> agreeing;
        std::ranges::copy_if(
            sightings, std::back_inserter(agreeing),
            [&](const OffsetSighting& one) { return agrees(one, *clock, tolerance); });
        if (agreeing.size() > most.size()) {
          most = std::move(agreeing);
        }
      }
    }
  }
  if (most.size() < least_sightings || most.size() + 1 < sightings.size()) {
    return std::nullopt;
  }
  return line_through(most);
}

}  // namespace stereofuse
