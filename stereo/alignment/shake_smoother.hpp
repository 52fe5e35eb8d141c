#pragma once

#include <deque>
#include <optional>
#include "stereo/alignment/pair_warp.hpp"
#include "stereo/alignment/point_follower.hpp"
#include "stereo/stage/schedule.hpp"

namespace stereofuse {

/// Turns the points that are followed through one shot into each frame's shake.
///
/// Rows must agree on every frame, so all vertical movement is undone. Sideways, only what is quick
/// is: slow changes are the scene's parallax. Each is left alone while it is within the noise.
class ShakeSmoother {
 public:
  /// `steady` is the shot's warp.
  ShakeSmoother(PairWarp steady, const Schedule& schedule);

  /// The frames on each side that a frame's shake depends on.
  static int radius(const Schedule& schedule) { return schedule.frames_in(0.6); }

  void push(const FollowedPoints& points);
  [[nodiscard]] int waiting() const { return static_cast<int>(samples_.size()) - now_; }
  /// Call it when more than `radius` frames wait, or no more will come.
  Shake pop();

 private:
  struct Sample {
    std::optional<RampFit> down;
    std::optional<RampFit> across;  ///< Summed from the shot's start.
  };
  struct Trend {
    Ramp slow;
    float quick = 0;  ///< The root mean square of the rest, around the frame.
    float error = 0;
  };

  [[nodiscard]] std::optional<Trend> trend_of(std::optional<RampFit> Sample::* part) const;

  PairWarp steady_;
  int radius_;
  float easing_;  ///< The most by which `following_` grows from frame to frame.
  std::deque<Sample> samples_;
  int now_ = 0;
  Ramp sideways_;
  Ramp slow_;
  float following_ = 0;
  bool has_moved_ = false;
  bool is_first_ = true;
};

}  // namespace stereofuse
