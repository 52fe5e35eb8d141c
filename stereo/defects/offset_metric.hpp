#pragma once

#include <array>
#include <optional>
#include <span>

#include "stereo/rig/rig.hpp"
#include "stereo/sync/motion_log.hpp"

namespace stereofuse {

/// Compares the motion in a pair's eyes a stretch at a time, as their frames are paired.
class OffsetMetric {
 public:
  OffsetMetric(const Rig& rig, double frame_rate);

  void add(std::span<const Frame> frames);
  /// The frames by which the right eye ran ahead since the last call; nothing where too little
  /// moved.
  std::optional<double> finish_interval();

 private:
  double frame_rate_;
  std::array<MotionLog, 2> empty_logs_;
  std::array<MotionLog, 2> logs_;
  int frames_ = 0;
};

}  // namespace stereofuse
