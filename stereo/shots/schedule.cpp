#include "stereo/shots/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace stereofuse {

Schedule plan_schedule(double frame_rate, double smoothing_seconds,
                       std::size_t bytes_per_frame_set) {
  constexpr double memory_budget = 400 << 20;
  constexpr double shortest_look = 6;
  constexpr double longest_look = 120;
  const auto frames = [&](double seconds) {
    return std::max(1, static_cast<int>(std::lround(seconds * frame_rate)));
  };
  const double affordable = std::clamp(memory_budget / static_cast<double>(bytes_per_frame_set),
                                       shortest_look, longest_look);
  Schedule schedule;
  schedule.window = frames(smoothing_seconds);
  schedule.refit_interval = frames(std::min({smoothing_seconds / 2, 1.0, affordable / frame_rate}));
  schedule.analysis_interval = std::min(schedule.refit_interval, frames(1.0 / 3));
  schedule.gain_radius = std::min(3, schedule.window / 2);
  return schedule;
}

}  // namespace stereofuse
