#include "stereo/sync/clock_search.hpp"

#include <oneapi/tbb/parallel_invoke.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "stereo/sync/clock_fit.hpp"

namespace stereofuse {
namespace {

/// Seconds that the views still have in common within the opening at the furthest offset.
constexpr double overlap_at_radius = 8;
/// Where a take is probed, as fractions of its length. The far end comes first: if the clock holds
/// there, the rest need not be read.
constexpr std::array probe_positions{1.0, 0.5, 0.75, 0.25, 0.0, 0.875, 0.375};
/// A longer take is followed this far first, which bounds how far off a probe's answer can lie.
constexpr double first_leg_seconds = 1200;
/// A probe needs less than the opening does, as it counts only where others agree with it.
constexpr double probe_significance = 3.5;
/// In frames: a clock that misses by less pairs the same frames.
constexpr double harmless_residual = 0.4;

}  // namespace

ClockSearch::ClockSearch(Side reference, Side view, const SearchParameters& parameters)
    : reference_(reference),
      view_(view),
      parameters_(parameters),
      frame_rate_(std::min(reference.frame_rate, view.frame_rate)) {}

std::optional<FoundClock> ClockSearch::find(double expected, double radius) const {
  const std::optional<OffsetObservation> anchor = search_opening(expected, radius);
  if (!anchor || anchor->repeats) {
    return std::nullopt;
  }
  const double precision = parameters_.precision / frame_rate_;
  const ViewClock steady{agrees(*anchor, {}, precision) ? 0 : anchor->offset};
  const TimeRange take = overlap(steady);
  const double leg_end = std::min(take.to, take.from + first_leg_seconds);
  FoundClock found = follow(steady, *anchor, {take.from, leg_end});
  if (leg_end < take.to && !found.slips) {
    found = follow(found.clock, *anchor, overlap(found.clock));
  }
  if (std::abs(found.clock.start) < precision) {
    found.clock.start = 0;
  }
  return found;
}

std::optional<OffsetObservation> ClockSearch::compare(TimeRange of_reference, TimeRange of_view,
                                                      const OffsetSearch& search) const {
  FeatureSignal reference;
  FeatureSignal view;
  tbb::parallel_invoke([&] { reference = reference_.source.signal(of_reference, frame_rate_); },
                       [&] { view = view_.source.signal(of_view, frame_rate_); });
  return find_offset(reference, view, search);
}

std::optional<OffsetObservation> ClockSearch::search_opening(double expected, double radius) const {
  const double reference_from = std::max(0.0, expected);
  const double view_from = std::max(0.0, -expected);
  const auto look = [&](double seconds, double min_correlation) {
    return compare({reference_from, reference_from + seconds}, {view_from, view_from + seconds},
                   {expected, radius, min_correlation, parameters_.min_significance});
  };
  const double longest = radius + overlap_at_radius;
  for (int doublings = 0; std::ldexp(parameters_.first_look, doublings) < longest; ++doublings) {
    const double seconds = std::ldexp(parameters_.first_look, doublings);
    const auto observation = look(seconds, parameters_.convincing_correlation);
    if (observation && 2 * observation->error * frame_rate_ < 1) {
      // One longer look sharpens a fraction of a frame that is still in doubt.
      const double precision = parameters_.precision / frame_rate_;
      const bool is_sharp = observation->error < precision || agrees(*observation, {}, precision);
      return is_sharp ? observation
                      : look(std::min(2 * seconds, longest), parameters_.min_correlation)
                            .value_or(*observation);
    }
  }
  return look(longest, parameters_.min_correlation);
}

std::optional<OffsetObservation> ClockSearch::probe(double time, const ViewClock& clock,
                                                    const OffsetObservation& anchor) const {
  const double distance = std::abs(time - anchor.time) + parameters_.probe_length;
  const double radius = greatest_drift * std::min(distance, first_leg_seconds) + 2 / frame_rate_;
  const double common = clock.common_time(time);
  return compare({std::max(0.0, common - radius), common + parameters_.probe_length + radius},
                 {time, time + parameters_.probe_length},
                 {common - time, radius, parameters_.min_correlation, probe_significance});
}

FoundClock ClockSearch::follow(const ViewClock& clock, const OffsetObservation& anchor,
                               TimeRange take) const {
  const double length = take.to - take.from;
  if (length < 3 * parameters_.probe_length) {
    return {clock};
  }
  const double tolerance = std::max(harmless_residual, parameters_.precision) / frame_rate_;
  // Drift may have carried the last of the view past the reference's end.
  const double span = length - parameters_.probe_length - greatest_drift * length;
  std::vector<OffsetObservation> observations{anchor};
  int residuals = 0;
  for (const double position : probe_positions) {
    if (const std::optional<OffsetObservation> seen =
            probe(take.from + position * span, clock, anchor)) {
      observations.push_back(*seen);
      if (!agrees(*seen, clock, tolerance)) {
        ++residuals;
      } else if (residuals == 0 && std::abs(seen->time - anchor.time) > length / 3) {
        return {clock};
      }
    }
  }
  const std::optional<ViewClock> fitted = fit_clock(observations, tolerance);
  if (!fitted) {
    return {clock, residuals > 1};
  }
  const double gained = std::abs(fitted->speed - clock.speed) * length;
  return {residuals > 0 && gained > tolerance ? *fitted : clock};
}

/// On the view's clock; empty where a file does not state its length.
TimeRange ClockSearch::overlap(const ViewClock& clock) const {
  const double from = std::max(0.0, clock.view_time(0));
  if (!reference_.duration || !view_.duration) {
    return {from, from};
  }
  return {from, std::min(*view_.duration, clock.view_time(*reference_.duration))};
}

}  // namespace stereofuse
