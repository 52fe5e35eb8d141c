#include "stereo/defects/step_gauge.hpp"

#include <utility>

#include "stereo/sync/offset_search.hpp"

namespace stereofuse {

StepGauge::StepGauge(const Rig& rig, double frame_rate)
    : frame_rate_(frame_rate),
      empty_logs_{MotionLog(rig.ignored[0]), MotionLog(rig.ignored[1])},
      logs_(empty_logs_) {}

void StepGauge::add(std::span<const Frame> frames) {
  for (std::size_t eye = 0; eye < logs_.size(); ++eye) {
    logs_[eye].add(frames[eye], frames_ / frame_rate_);
  }
  ++frames_;
}

std::optional<double> StepGauge::finish_stretch() {
  constexpr OffsetSearch search{.reach = 2, .least_likeness = 0.7};
  constexpr double most_error_frames = 0.3;
  const std::array logs = std::exchange(logs_, empty_logs_);
  const double seconds = std::exchange(frames_, 0) / frame_rate_;
  const std::optional<OffsetSighting> seen =
      find_offset(logs[0].trace(frame_rate_, seconds), logs[1].trace(frame_rate_, seconds), search);
  if (!seen || seen->error * frame_rate_ > most_error_frames) {
    return std::nullopt;
  }
  return seen->offset * frame_rate_;
}

}  // namespace stereofuse
