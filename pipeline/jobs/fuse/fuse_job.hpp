#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "fusion/local/guided_blend.hpp"
#include "pipeline/jobs/fuse/fuse.hpp"
#include "stereo/colour/colour_observer.hpp"
#include "stereo/colour/colour_tracker.hpp"

namespace stereofuse {

/// The steps of `fuse`, as the streaming engine calls them. The detail view is matched to the
/// colour view over time as in `match`; what that leaves is then added frame by frame.
class FuseJob {
 public:
  struct Study {
    std::vector<Frame> frames;
    std::vector<Proxy> thumbnails;
    FrameRole role;
    std::shared_ptr<const ColourEvidence> colour;
  };
  using Decision = FrameColour;
  /// Is shown both sources of every frame, in order, on one thread at a time.
  using Watcher = std::function<void(std::span<const Frame>, const ColourEvidence&)>;

  FuseJob(const SensorPair& pair, const Footage& footage, FuseMethod method, DetailKind kind,
          const Schedule& schedule, const JobControl& control);

  void set_watcher(Watcher watcher) { watcher_ = std::move(watcher); }
  [[nodiscard]] const ColourPass& look() const { return look_; }

  [[nodiscard]] Study glance(const FrameSet& set) const;
  void classify(const FrameSet& set, Study& study);
  void examine(const FrameSet& set, Study& study) const;
  void learn(const Study& study);
  Decision decide(const FrameSet& set);
  [[nodiscard]] int look_ahead() const { return look_ahead_; }
  void draw(const FrameSet& set, const Decision& decision, const Canvas& canvas) const;

 private:
  void add_colour(const Frame& colour, const Frame& viewport) const;
  [[nodiscard]] Overlay overlay_of(const Frame& detail, const Frame& colour) const;

  FuseMethod method_;
  DetailKind kind_;
  Homography colour_from_detail_;
  Rig rig_;
  int look_ahead_;
  Image<std::uint8_t> covered_;  ///< At the size at which the views are blended.
  ShotTracker shots_;
  ColourObserver observer_;
  ColourTracker tracker_;
  ColourPass look_;
  std::deque<std::shared_ptr<const ColourEvidence>> undecided_;
  Watcher watcher_;
};

}  // namespace stereofuse
