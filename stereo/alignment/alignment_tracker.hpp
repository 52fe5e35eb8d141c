#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <vector>
#include "stereo/alignment/alignment_options.hpp"
#include "stereo/alignment/geometry_evidence.hpp"
#include "stereo/alignment/shake_smoother.hpp"
#include "stereo/shots/shot_window.hpp"

namespace stereofuse {

/// Turns a stream of evidence into a pair's warp on each frame.
///
/// A shot gets one steady warp, from its first analysis frames. Each frame's shake is added to it,
/// where there is any.
class AlignmentTracker {
 public:
  /// `known` holds until the footage says otherwise.
  AlignmentTracker(const AlignmentOptions& options, const Rig& rig, const Schedule& schedule,
                   const PairWarp& known = {});

  void push(const std::shared_ptr<const GeometryEvidence>& evidence);
  /// The next frame's warp. Call it when `look_ahead` more frames have been pushed, or no more will
  /// come.
  PairWarp pop();

  [[nodiscard]] int look_ahead() const;
  /// Whether a warp was withheld, as the views seemed to show different moments.
  [[nodiscard]] bool has_withheld() const { return has_withheld_; }

 private:
  using Evidence = std::span<const GeometryEvidence* const>;

  [[nodiscard]] std::vector<const GeometryEvidence*> rest_of_shot() const;
  void settle(Evidence analyses);
  void plan_shakes();
  void make_room();

  AlignmentOptions options_;
  Schedule schedule_;
  bool is_in_step_;
  ShotWindow<GeometryEvidence> window_;
  std::deque<std::shared_ptr<const GeometryEvidence>> upcoming_;
  PairWarp warp_;
  float steady_scale_ = 1;
  float wanted_scale_ = 0;  ///< 0 on a shot's first frame.
  std::optional<ShakeSmoother> smoother_;
  std::deque<Shake> planned_;  ///< From the next frame on.
  bool is_settled_ = false;
  bool has_withheld_ = false;
};

}  // namespace stereofuse
