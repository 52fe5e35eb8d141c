#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <span>

#include "stereo/alignment/alignment_options.hpp"
#include "stereo/alignment/geometry_observer.hpp"
#include "stereo/alignment/pair_warp.hpp"
#include "stereo/shots/shot_window.hpp"
#include "stereo/stage/schedule.hpp"

namespace stereofuse {

/// Turns a stream of evidence into a pair's warp on each frame.
///
/// A shot gets one warp, from its first analysis frames. It is given up only when analysis frames
/// in a row plainly contradict it; the warp then glides from one analysis frame's to the next until
/// the rig rests.
class AlignmentTracker {
 public:
  /// `known` holds until the footage says otherwise.
  AlignmentTracker(const AlignmentOptions& options, const PictureShape& shape, int fixed_view,
                   const Schedule& schedule, const Misalignment& known = {});

  void push(const std::shared_ptr<const GeometryEvidence>& evidence) { window_.push(evidence); }
  /// The next frame's warp. Call it when `schedule.look_ahead()` more frames have been pushed, or
  /// no more will come.
  PairWarp pop();

 private:
  using Analyses = std::span<const GeometryEvidence* const>;
  struct Waypoint {
    std::int64_t frame = 0;
    PairWarp warp;
  };

  void start_shot();
  void learn(Analyses analyses);
  void settle(const AlignmentFit& rig);
  void follow(const GeometryEvidence& analysis, const Misalignment& rig);
  [[nodiscard]] Misalignment worth_correcting(const AlignmentFit& fit) const;

  AlignmentOptions options_;

  ShotWindow<GeometryEvidence> window_;
  PairWarp warp_;
  std::deque<Waypoint> path_;
  bool settled_ = false;
  bool contradicted_ = false;
  std::int64_t last_followed_ = -1;
};

}  // namespace stereofuse
