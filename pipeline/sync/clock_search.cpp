#include "pipeline/sync/clock_search.hpp"

#include <oneapi/tbb/parallel_invoke.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "stereo/sync/clock_fit.hpp"

namespace stereofuse {
namespace {

/// Seconds that the views still have in common within the opening at the furthest offset.
constexpr double overlap_at_reach = 8;
/// Where a take is probed, as shares of its length. The far end comes first: if the clock holds
/// there, the rest need not be read.
constexpr std::array probe_places{1.0, 0.5, 0.75, 0.25, 0.0, 0.875, 0.375};
/// A longer take is followed this far first, which bounds how far off a probe's answer can lie.
constexpr double first_leg_seconds = 1200;
/// A probe needs less than the opening does, as it counts only where others agree with it.
constexpr double probe_significance = 3.5;
/// In frames: a clock that misses by less pairs the same frames.
constexpr double harmless_miss = 0.4;

}  // namespace

ClockSearch::ClockSearch(Side reference, Side view, const Cue& cue)
    : reference_(reference),
      view_(view),
      cue_(cue),
      frame_rate_(std::min(reference.info.frame_rate.value(), view.info.frame_rate.value())) {}

std::optional<FoundClock> ClockSearch::find(double expected, double reach) const {
  const std::optional<OffsetSighting> anchor = search_opening(expected, reach);
  if (!anchor || anchor->repeats) {
    return std::nullopt;
  }
  const double precision = cue_.precision / frame_rate_;
  const ViewClock steady{agrees(*anchor, {}, precision) ? 0 : anchor->offset};
  const Stretch take = overlap(steady);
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

std::optional<OffsetSighting> ClockSearch::compare(Stretch of_reference, Stretch of_view,
                                                   const OffsetSearch& search) const {
  Trace reference;
  Trace view;
  tbb::parallel_invoke([&] { reference = reference_.witness.trace(of_reference, frame_rate_); },
                       [&] { view = view_.witness.trace(of_view, frame_rate_); });
  return find_offset(reference, view, search);
}

std::optional<OffsetSighting> ClockSearch::search_opening(double expected, double reach) const {
  const double reference_from = std::max(0.0, expected);
  const double view_from = std::max(0.0, -expected);
  const auto look = [&](double seconds, double least_likeness) {
    return compare({reference_from, reference_from + seconds}, {view_from, view_from + seconds},
                   {expected, reach, least_likeness, cue_.least_significance});
  };
  const double longest = reach + overlap_at_reach;
  for (int doublings = 0; std::ldexp(cue_.first_look, doublings) < longest; ++doublings) {
    const double seconds = std::ldexp(cue_.first_look, doublings);
    const auto sighting = look(seconds, cue_.convincing_likeness);
    if (sighting && 2 * sighting->error * frame_rate_ < 1) {
      // One longer look sharpens a fraction of a frame that is still in doubt.
      const double precision = cue_.precision / frame_rate_;
      const bool is_sharp = sighting->error < precision || agrees(*sighting, {}, precision);
      return is_sharp
                 ? sighting
                 : look(std::min(2 * seconds, longest), cue_.least_likeness).value_or(*sighting);
    }
  }
  return look(longest, cue_.least_likeness);
}

std::optional<OffsetSighting> ClockSearch::probe(double time, const ViewClock& clock,
                                                 const OffsetSighting& anchor) const {
  const double distance = std::abs(time - anchor.time) + cue_.probe_length;
  const double reach = greatest_drift * std::min(distance, first_leg_seconds) + 2 / frame_rate_;
  const double common = clock.common_time(time);
  return compare({std::max(0.0, common - reach), common + cue_.probe_length + reach},
                 {time, time + cue_.probe_length},
                 {common - time, reach, cue_.least_likeness, probe_significance});
}

FoundClock ClockSearch::follow(const ViewClock& clock, const OffsetSighting& anchor,
                               Stretch take) const {
  const double length = take.to - take.from;
  if (length < 3 * cue_.probe_length) {
    return {clock};
  }
  const double tolerance = std::max(harmless_miss, cue_.precision) / frame_rate_;
  // Drift may have carried the last of the view past the reference's end.
  const double span = length - cue_.probe_length - greatest_drift * length;
  std::vector<OffsetSighting> sightings{anchor};
  int misses = 0;
  for (const double place : probe_places) {
    if (const std::optional<OffsetSighting> seen = probe(take.from + place * span, clock, anchor)) {
      sightings.push_back(*seen);
      if (!agrees(*seen, clock, tolerance)) {
        ++misses;
      } else if (misses == 0 && std::abs(seen->time - anchor.time) > length / 3) {
        return {clock};
      }
    }
  }
  const std::optional<ViewClock> fitted = fit_clock(sightings, tolerance);
  if (!fitted) {
    return {clock, misses > 1};
  }
  const double gained = std::abs(fitted->speed - clock.speed) * length;
  return {misses > 0 && gained > tolerance ? *fitted : clock};
}

/// On the view's clock; empty where a file does not state its length.
Stretch ClockSearch::overlap(const ViewClock& clock) const {
  const double from = std::max(0.0, clock.view_time(0));
  if (!reference_.info.duration || !view_.info.duration) {
    return {from, from};
  }
  return {from, std::min(*view_.info.duration, clock.view_time(*reference_.info.duration))};
}

}  // namespace stereofuse
