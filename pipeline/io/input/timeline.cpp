#include "pipeline/io/input/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

namespace stereofuse {
namespace {

/// A time half-way between two frames goes to the earlier; this keeps rounding from deciding.
constexpr double tie_margin = 1e-6;
constexpr double longest_timeline = 1e12;

double length_of(const ViewInfo& info) {
  return info.is_still ? 1 / info.frame_rate.value() : *info.duration;
}

/// The clocks against one that runs with the leading view's, but that takes in the stretches which
/// only some views recorded, or leaves them out.
std::vector<ViewClock> against_output(std::span<const ViewClock> clocks, int leading_view,
                                      double rate, GapHandling gaps) {
  constexpr double same_moment = 0.25;
  const ViewClock& leader = clocks[leading_view];
  std::vector<ViewClock> rebased;
  std::multimap<double, std::pair<std::size_t, double>> events;
  for (const ViewClock& clock : clocks) {
    for (const Slip& slip : clock.slips) {
      events.emplace((slip.at - leader.start) * leader.speed,
                     std::pair(rebased.size(), slip.lost * leader.speed));
    }
    rebased.push_back({(clock.start - leader.start) * leader.speed, clock.speed / leader.speed});
  }
  double inserted = 0;
  for (auto event = events.begin(); event != events.end();) {
    const double at = event->first;
    std::vector<double> lost(clocks.size());
    for (; event != events.end() && event->first < at + same_moment; ++event) {
      lost[event->second.first] += event->second.second;
    }
    const auto [least, most] = std::ranges::minmax(lost);
    const double kept = most - least <= longest_bridged_gap ? lost[leading_view]
                        : gaps == GapHandling::cut          ? most
                                                            : least;
    // The leading view's frames stay on the output's.
    const double change =
        std::round((lost[leading_view] - kept) * rate) / rate - lost[leading_view];
    for (std::size_t view = 0; view < clocks.size(); ++view) {
      if (std::abs(lost[view] + change) > tie_margin) {
        rebased[view].slips.push_back({at + inserted, lost[view] + change});
      }
    }
    inserted += change;
  }
  return rebased;
}

}  // namespace

std::int64_t Position::frames_at(Rational rate) const {
  return std::llround(
      std::min(value * (unit == Unit::seconds ? rate.value() : 1), longest_timeline));
}

Timeline plan_timeline(std::span<const View> views, int leading_view,
                       std::span<const ViewClock> clocks, const Excerpt& excerpt,
                       const FramePairing& pairing) {
  if (clocks.size() != views.size()) {
    throw std::invalid_argument("a timeline needs a clock for each view");
  }
  if (leading_view < 0 || leading_view >= std::ssize(views)) {
    throw UsageError(
        fmt::format("there is no view {}; the views are 0 to {}", leading_view, views.size() - 1));
  }
  if (!(excerpt.start.value >= 0) || excerpt.frames.value_or(1) < 1) {
    throw UsageError("`start` cannot be negative, and `frames` must be at least 1");
  }
  Timeline timeline{
      leading_view, views[leading_view].info.frame_rate, {}, excerpt.frames, excerpt.frames};
  const double rate = timeline.frame_rate.value();
  timeline.retimes = pairing.retimes;
  timeline.clocks = against_output(clocks, leading_view, rate, pairing.gaps);

  // The overlap, in frames of the leading view. Each view reaches half a frame before its first.
  double first = 0;
  std::optional<double> end;
  std::size_t last_to_start = leading_view;
  std::size_t first_to_end = leading_view;
  for (std::size_t v = 0; v < views.size(); ++v) {
    const ViewInfo& info = views[v].info;
    const auto leading_frame = [&](double time) {
      return timeline.clocks[v].common_time(time) * rate;
    };
    const double radius = 0.5 / std::max(rate, info.frame_rate.value());
    if (const double frame = std::floor(leading_frame(-radius) + tie_margin) + 1; frame > first) {
      first = frame;
      last_to_start = v;
    }
    if (info.is_still || info.duration) {
      if (const double frame = std::floor(leading_frame(length_of(info) - radius) + tie_margin) + 1;
          !end || frame < *end) {
        end = frame;
        first_to_end = v;
      }
    }
  }
  if (end && first >= *end && last_to_start != first_to_end) {
    throw FileError(
        views[first_to_end].name,
        fmt::format("it ends before {} starts, so they do not overlap", views[last_to_start].name));
  }

  const double start = first + static_cast<double>(excerpt.start.frames_at(timeline.frame_rate));
  if (start > first && start >= std::min(end.value_or(longest_timeline), longest_timeline)) {
    throw FileError(
        views[first_to_end].name,
        "`start` lies past its end" +
            (end ? fmt::format("; the views overlap for {:.0f} frames", *end - first) : ""));
  }
  if (end) {
    const auto available =
        static_cast<std::int64_t>(std::clamp(*end - start, 1.0, longest_timeline));
    timeline.frames_expected = std::min(available, excerpt.frames.value_or(available));
  }
  for (ViewClock& clock : timeline.clocks) {
    clock.start -= start / rate;
    for (Slip& slip : clock.slips) {
      slip.at -= start / rate;
    }
  }
  return timeline;
}

}  // namespace stereofuse
