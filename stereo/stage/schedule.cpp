#include "stereo/stage/schedule.hpp"

namespace stereofuse {

Schedule plan_schedule(double frame_rate, double smoothing_seconds) {
  Schedule schedule{.frame_rate = frame_rate};
  schedule.window = schedule.frames_in(smoothing_seconds);
  schedule.refit_interval = schedule.frames_in(std::min(smoothing_seconds / 2, 1.0));
  schedule.horizon = schedule.refit_interval;
  schedule.analysis_interval = std::min(schedule.refit_interval, schedule.frames_in(1.0 / 3));
  schedule.gain_radius = std::min(3, schedule.window / 2);
  return schedule;
}

}  // namespace stereofuse
