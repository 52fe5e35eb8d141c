#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <vector>

#include "stereo/stage/schedule.hpp"

namespace stereofuse {

/// Walks through the evidence of a stream of frames, and says when a new fit is due and which
/// analysis frames it may learn from: those around the present that belong to the same shot.
/// `Evidence` has a `FrameRole role`.
template <typename Evidence>
class ShotWindow {
 public:
  struct Step {
    std::shared_ptr<const Evidence> evidence;
    /// Set every `refit_interval` frames and at a cut. What is fitted then is to be reached one
    /// interval later.
    bool ends_interval = false;
    /// Where an interval ends, and there is a new analysis frame.
    std::vector<const Evidence*> analyses;
    float fraction = 0;  ///< How far the frame lies into its interval.
  };

  explicit ShotWindow(const Schedule& schedule) : schedule_(schedule) {}

  [[nodiscard]] const Schedule& schedule() const { return schedule_; }
  void push(std::shared_ptr<const Evidence> evidence) { waiting_.push_back(std::move(evidence)); }
  [[nodiscard]] int waiting() const { return static_cast<int>(waiting_.size()); }

  /// Call it when more than `horizon` frames wait, or no more will come.
  Step pop() {
    Step step{waiting_.front()};
    const std::int64_t now = step.evidence->role.index;
    if (step.evidence->role.starts_shot) {
      analyses_.clear();
    }
    if (step.evidence->role.starts_shot || now == interval_start_ + schedule_.refit_interval) {
      interval_start_ = now;
      step.ends_interval = true;
      if (gather_analyses()) {
        for (const auto& analysis : analyses_) {
          step.analyses.push_back(analysis.get());
        }
      }
    }
    step.fraction =
        static_cast<float>(now - interval_start_) / static_cast<float>(schedule_.refit_interval);
    waiting_.pop_front();

    return step;
  }

 private:
  bool gather_analyses() {
    bool found = false;
    for (int ahead = 0; ahead <= schedule_.horizon && ahead < waiting(); ++ahead) {
      const auto& evidence = waiting_[ahead];
      if (ahead > 0 && evidence->role.starts_shot) {
        break;
      }
      if (evidence->role.is_analysed &&
          (analyses_.empty() || evidence->role.index > analyses_.back()->role.index)) {
        analyses_.push_back(evidence);
        found = true;
      }
    }
    while (found &&
           analyses_.front()->role.index < analyses_.back()->role.index - schedule_.window) {
      analyses_.pop_front();
    }
    return found;
  }

  Schedule schedule_;
  std::deque<std::shared_ptr<const Evidence>> waiting_;
  std::deque<std::shared_ptr<const Evidence>> analyses_;

  std::int64_t interval_start_ = 0;
};

}  // namespace stereofuse
