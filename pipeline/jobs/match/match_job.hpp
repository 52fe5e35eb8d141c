#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "calibration/correction/colour_pass.hpp"
#include "pipeline/io/input/frame_set_reader.hpp"
#include "pipeline/jobs/match/match.hpp"
#include "pipeline/jobs/match/match_moment.hpp"
#include "stereo/alignment/alignment_tracker.hpp"
#include "stereo/colour/colour_observer.hpp"
#include "stereo/colour/colour_tracker.hpp"
#include "stereo/sharpness/sharpness_tracker.hpp"
#include "stereo/shots/shot_tracker.hpp"

namespace stereofuse {

/// The steps of `match`, as the streaming engine calls them.
class MatchJob {
 public:
  struct Study {
    std::vector<Proxy> thumbnails;
    FrameRole role;
    std::shared_ptr<const GeometryEvidence> geometry;
    CoordinateMap rough_alignment;
    std::shared_ptr<const ColourEvidence> colour;
    std::shared_ptr<const SharpnessEvidence> sharpness;
  };
  using Decision = FrameSolution;

  MatchJob(const MatchOptions& options, Rig rig, const Schedule& schedule, ColourPass look,
           MatchWatcher watcher);

  [[nodiscard]] Study glance(const FrameSet& set) const;
  void classify(const FrameSet& set, Study& study);
  void examine(const FrameSet& set, Study& study) const;
  void learn(Study study);
  Decision decide(const FrameSet& set);
  [[nodiscard]] int look_ahead() const { return schedule_.look_ahead(); }
  void draw(const FrameSet& set, const Decision& decision, const Canvas& canvas) const;

 private:
  int reference_;
  Rig rig_;
  Schedule schedule_;
  ShotTracker shot_tracker_;
  std::optional<GeometryObserver> geometry_observer_;
  AlignmentTracker alignment_tracker_;
  ColourObserver colour_observer_;
  ColourTracker colour_tracker_;
  std::optional<SharpnessTracker> sharpness_tracker_;
  std::deque<Study> undecided_;
  ColourPass look_;
  MatchWatcher watcher_;
};

}  // namespace stereofuse
