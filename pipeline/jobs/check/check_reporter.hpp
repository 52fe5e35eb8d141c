#pragma once

#include <array>
#include <span>

#include "pipeline/jobs/check/check.hpp"
#include "pipeline/report/gallery.hpp"
#include "pipeline/report/shot_log.hpp"
#include "stereo/stage/frame_stage.hpp"

namespace stereofuse::report {

/// Watches a check, and shows what it finds.
class CheckReporter final : public FrameStage {
 public:
  CheckReporter(const Rig& rig, double frame_rate);

  void deliver(const FrameState& frame) override;
  Report report(std::span<const View> views, const CheckResult& result, const JobControl& control);

 private:
  const Rig& rig_;
  ShotLog shots_;
  Gallery gallery_;
  std::array<PlotLine, defect_kinds.size()> lines_;
};

}  // namespace stereofuse::report
