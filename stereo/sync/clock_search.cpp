#include "stereo/sync/clock_search.hpp"
#include <tbb/parallel_invoke.h>
#include "core/statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace stereofuse {
namespace {

/// Seconds that the views still have in common within the opening at the furthest offset.
constexpr double overlap_at_radius = 8;

/// Short clips have fewer offsets at which to agree by chance, and so need less than `usual`.
double significance_for(double usual, std::optional<double> first, std::optional<double> second) {
  constexpr double usual_seconds = 20;
  constexpr double shortest_overlap = 1.8;
  const auto offsets = [=](std::optional<double> seconds) {
    return seconds.value_or(usual_seconds) - shortest_overlap;
  };
  const double share = (offsets(first) + offsets(second)) / (2 * offsets(usual_seconds));
  return std::sqrt(square(usual) + 2 * std::log(std::clamp(share, 0.01, 1.0)));
}

bool is_at_rest(const FeatureSignal& signal) {
  constexpr float max_noise = 5;
  return std::ranges::none_of(signal.values.pixels(),
                              [](float value) { return std::abs(value) > max_noise; });
}

/// For each sample of `view`, how well `reference` explains it at `offset`; above 0 where they fit.
std::vector<double> agreement_of(const FeatureSignal& reference, const FeatureSignal& view,
                                 double offset) {
  std::vector<double> agreement(view.length());
  for (int i = 0; i < view.length(); ++i) {
    const auto at = static_cast<float>(i + (view.start + offset - reference.start) * view.rate);
    double product = 0;
    double energy = 0;
    for (int channel = 0; channel < view.values.height() && reference.values.contains({at, 0});
         ++channel) {
      const double other = reference.values.interpolate({at, static_cast<float>(channel)});
      product += other * view.values(i, channel);
      energy += square(other) + square(view.values(i, channel)) + 1;
    }
    agreement[i] = energy > 0 ? 2 * product / energy - 0.3 : 0;
  }
  return agreement;
}

}  // namespace

std::optional<OffsetObservation> SignalPair::opening(double expected, double radius) const {
  const std::optional<OffsetObservation> seen = widening_look(expected, radius);
  return seen && !seen->repeats ? seen : std::nullopt;
}

std::optional<OffsetObservation> SignalPair::compare(TimeRange of_reference, TimeRange of_view,
                                                     const OffsetSearch& search) const {
  std::array<FeatureSignal, 2> signals;
  tbb::parallel_invoke([&] { signals[0] = reference.source.signal(of_reference, frame_rate); },
                       [&] { signals[1] = view.source.signal(of_view, frame_rate); });
  return find_offset(signals[0], signals[1], search);
}

std::optional<OffsetObservation> SignalPair::widening_look(double expected, double radius) const {
  const double reference_from = std::max(0.0, expected);
  const double view_from = std::max(0.0, -expected);
  const double min_significance =
      significance_for(parameters.min_significance, reference.duration, view.duration);
  const auto look = [&](double seconds, double min_correlation) {
    return compare({reference_from, reference_from + seconds}, {view_from, view_from + seconds},
                   {expected, radius, min_correlation, min_significance});
  };
  const double longest = radius + overlap_at_radius;
  for (int doublings = 0; std::ldexp(parameters.first_look, doublings) < longest; ++doublings) {
    const double seconds = std::ldexp(parameters.first_look, doublings);
    const auto observation = look(seconds, parameters.convincing_correlation);
    if (observation && 2 * observation->error * frame_rate < 1) {
      // One longer look sharpens a fraction of a frame that is still in doubt.
      const double precision = parameters.precision / frame_rate;
      const bool is_sharp =
          observation->error < precision ||
          std::abs(observation->offset) <= std::max(precision, 2 * observation->error);
      return is_sharp ? observation
                      : look(std::min(2 * seconds, longest), parameters.min_correlation)
                            .value_or(*observation);
    }
    if (seconds >= parameters.patience &&
        is_at_rest(
            reference.source.signal({reference_from, reference_from + seconds}, frame_rate)) &&
        is_at_rest(view.source.signal({view_from, view_from + seconds}, frame_rate))) {
      return look(seconds, parameters.min_correlation);
    }
  }
  return look(longest, parameters.min_correlation);
}

std::optional<OffsetObservation> SignalPair::probe(double time, double expected,
                                                   double radius) const {
  // A near probe needs less than a search does, as it counts only where others agree with it.
  constexpr double near = 3;
  constexpr double near_significance = 3.5;
  const TimeRange of_view{time, time + probe_length};
  // A view at rest fits nowhere, which is known without reading all that range.
  if (radius > near && is_at_rest(view.source.signal(of_view, frame_rate))) {
    return std::nullopt;
  }
  const std::optional<OffsetObservation> seen =
      compare({std::max(0.0, time + expected - radius), of_view.to + expected + radius}, of_view,
              {expected, radius,
               radius > near ? parameters.convincing_correlation : parameters.min_correlation,
               near_significance});
  return seen && !seen->repeats ? seen : std::nullopt;
}

double SignalPair::change_between(const OffsetObservation& first,
                                  const OffsetObservation& second) const {
  const TimeRange range{std::max(0.0, first.time - probe_length / 2),
                        second.time + probe_length / 2};
  const FeatureSignal own = view.source.signal(range, frame_rate);
  const auto running_agreement = [&](double offset) {
    const FeatureSignal other = reference.source.signal(
        {std::max(0.0, range.from + offset), range.to + offset}, frame_rate);
    std::vector<double> sums = agreement_of(other, own, offset);
    std::partial_sum(sums.begin(), sums.end(), sums.begin());
    return sums;
  };
  const std::vector<double> earlier = running_agreement(first.offset);
  const std::vector<double> later = running_agreement(second.offset);
  const auto unmatched = static_cast<int>(std::max(0.0, first.offset - second.offset) * own.rate);
  double time = (first.time + second.time) / 2;
  double best = -std::numeric_limits<double>::infinity();
  for (int last = 0; last + unmatched < own.length(); ++last) {
    if (const double fit = earlier[last] - later[last + unmatched]; fit > best) {
      best = fit;
      time = own.start + (last + 0.5) / own.rate;
    }
  }
  return time;
}

}  // namespace stereofuse
