#include "stereo/defects/offset_metric.hpp"

#include <utility>

#include "stereo/sync/offset_search.hpp"

namespace stereofuse {

OffsetMetric::OffsetMetric(const Rig& rig, double frame_rate)
    : frame_rate_(frame_rate),
      empty_logs_{MotionLog(rig.excluded[0]), MotionLog(rig.excluded[1])},
      logs_(empty_logs_) {}

void OffsetMetric::add(std::span<const Frame> frames) {
  for (std::size_t eye = 0; eye < logs_.size(); ++eye) {
    logs_[eye].add(frames[eye], frames_ / frame_rate_);
  }
  ++frames_;
}

std::optional<double> OffsetMetric::finish_interval() {
  constexpr OffsetSearch search{.radius = 2, .min_correlation = 0.7};
  constexpr double max_error_frames = 0.3;
  const std::array logs = std::exchange(logs_, empty_logs_);
  const double seconds = std::exchange(frames_, 0) / frame_rate_;
  const std::optional<OffsetObservation> seen = find_offset(
      logs[0].signal(frame_rate_, {0, seconds}), logs[1].signal(frame_rate_, {0, seconds}), search);
  if (!seen || seen->error * frame_rate_ > max_error_frames) {
    return std::nullopt;
  }
  return seen->offset * frame_rate_;
}

}  // namespace stereofuse
