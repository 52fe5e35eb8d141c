#include "stereo/shots/pace.hpp"

#include <algorithm>
#include <cmath>

namespace stereofuse {

Pace plan_pace(double frame_rate, double smoothing_seconds, std::size_t bytes_per_moment) {
  constexpr double memory_budget = 400 << 20;
  constexpr double shortest_look = 6;
  constexpr double longest_look = 120;
  const auto frames = [&](double seconds) {
    return std::max(1, static_cast<int>(std::lround(seconds * frame_rate)));
  };
  const double affordable = std::clamp(memory_budget / static_cast<double>(bytes_per_moment),
                                       shortest_look, longest_look);
  Pace pace;
  pace.window = frames(smoothing_seconds);
  pace.refit_interval = frames(std::min({smoothing_seconds / 2, 1.0, affordable / frame_rate}));
  pace.key_interval = std::min(pace.refit_interval, frames(1.0 / 3));
  pace.gain_reach = std::min(3, pace.window / 2);
  return pace;
}

}  // namespace stereofuse
