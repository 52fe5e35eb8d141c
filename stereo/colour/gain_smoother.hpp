#pragma once

#include <deque>
#include <optional>

#include "calibration/match/frame_gain.hpp"

namespace stereofuse {

/// Steadies one camera's gains from frame to frame. Neighbours that differ by no more than their
/// uncertainty or `jitter` are averaged, a larger change is followed at once, and a gap is held
/// through.
class GainSmoother {
 public:
  explicit GainSmoother(int radius, float jitter = 0) : radius_(radius), jitter_(jitter) {}

  void push(const std::optional<FrameGain>& measured, bool starts_shot);
  /// The next frame's gain. Call it when `radius` more have been pushed, or no more will come.
  Rgb pop();

 private:
  struct Entry {
    std::optional<FrameGain> measured;
    int shot = 0;
  };

  int radius_;
  float jitter_;
  int now_ = 0;  ///< The entry that `pop` answers for.
  std::deque<Entry> entries_;
  Rgb held_ = Rgb::grey(1);
  int held_shot_ = 0;
  int last_shot_ = 0;
};

}  // namespace stereofuse
