#pragma once

#include <vector>
#include "core/image/frame.hpp"
#include "stereo/rig/rig.hpp"
#include "stereo/shots/shot_tracker.hpp"
#include "stereo/stage/findings.hpp"
#include "stereo/stage/frame_stage.hpp"

namespace stereofuse {

/// Makes the thumbnails, gives each frame its role, and lists the shots.
class ShotStage final : public FrameStage {
 public:
  ShotStage(const Rig& rig, int analysis_interval, std::vector<Shot>* shots = nullptr)
      : size_(proxy_size(rig.picture, thumbnail_area)),
        tracker_(analysis_interval, rig.excluded, rig.is_still),
        shots_(shots) {}

  void prepare(FrameState& frame) const override {
    for (const Frame& view : frame.frames) {
      frame.thumbnails.push_back(make_proxy(view, size_));
    }
  }

  void track(FrameState& frame) override {
    frame.role =
        frame.timing.missing_views.empty() ? tracker_.next(frame.thumbnails) : tracker_.pass_over();
  }

  void deliver(const FrameState& frame) override {
    if (shots_ != nullptr) {
      ++(frame.role.starts_shot ? shots_->emplace_back(Shot{frame.role.index}) : shots_->back())
            .frames;
    }
  }

 private:
  static constexpr int thumbnail_area = 96 * 54;

  Size size_;
  ShotTracker tracker_;
  std::vector<Shot>* shots_;
};

}  // namespace stereofuse
