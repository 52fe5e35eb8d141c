#pragma once

#include <cstdint>
#include "stereo/rig/rig.hpp"
#include "stereo/stage/frame_stage.hpp"

#include "core/job_control.hpp"

namespace stereofuse {

/// Warns, once, where the eyes of a match look swapped. It looks at a few analysis frames only.
class SwapObserver final : public FrameStage {
 public:
  SwapObserver(const Rig& rig, const JobControl& control) : rig_(rig), control_(control) {}

  void deliver(const FrameState& frame) override;
  /// Judges by what was seen, unless that is done.
  void finish() override;

 private:
  const Rig& rig_;
  const JobControl& control_;
  std::int64_t next_look_ = 0;
  int looks_ = 0;
  int readings_ = 0;
  double sum_ = 0;
  bool is_over_ = false;
};

}  // namespace stereofuse
