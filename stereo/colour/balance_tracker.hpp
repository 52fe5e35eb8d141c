#pragma once

#include <memory>
#include <optional>

#include "calibration/balance/balance.hpp"
#include "stereo/shots/shot_tracker.hpp"
#include "stereo/shots/shot_window.hpp"
#include "stereo/stage/schedule.hpp"

namespace stereofuse {

struct BalanceEvidence {
  FrameRole role;
  std::optional<Balance> measured;  ///< On analysis frames that tell.
};

/// Steadies one view's measured white balance: the mean over a window of analysis frames, blended
/// from one such mean to the next, afresh at each cut.
class BalanceTracker {
 public:
  explicit BalanceTracker(const Schedule& schedule) : window_(schedule) {}

  void push(const BalanceEvidence& evidence) {
    window_.push(std::make_shared<BalanceEvidence>(evidence));
  }
  /// The next frame's balance, if anything has told yet. Call it when `schedule.look_ahead()` more
  /// frames have been pushed, or no more will come.
  std::optional<Balance> pop();

 private:
  ShotWindow<BalanceEvidence> window_;
  std::optional<Balance> from_;
  std::optional<Balance> to_;
  bool learnt_in_shot_ = false;
};

}  // namespace stereofuse
