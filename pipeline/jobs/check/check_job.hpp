#pragma once

#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "pipeline/io/input/frame_set_reader.hpp"
#include "pipeline/jobs/check/check_moment.hpp"
#include "pipeline/stream/sync.hpp"
#include "stereo/alignment/geometry_observer.hpp"
#include "stereo/colour/colour_observer.hpp"
#include "stereo/defects/balance_jump.hpp"
#include "stereo/defects/offset_metric.hpp"

namespace stereofuse {

/// The steps of `check`, as the streaming engine calls them. Only analysis frames get dense work.
class CheckJob {
 public:
  struct Study {
    std::vector<Proxy> thumbnails;
    FrameRole role;
    std::optional<AlignmentFit> fit;
    CoordinateMap rough_alignment;
    ColourEvidence colour;
    Balances balances;
    FrameFigures figures;
  };
  struct Decision {};

  CheckJob(Rig rig, Timeline timeline, std::vector<ViewSync> syncs, double analysis_seconds);

  void add_watcher(CheckWatcher watcher) { watchers_.push_back(std::move(watcher)); }

  [[nodiscard]] Study glance(const FrameSet& set) const;
  void classify(const FrameSet& set, Study& study);
  void examine(const FrameSet& set, Study& study) const;
  void learn(Study study) { undecided_.push_back(std::move(study)); }
  Decision decide(const FrameSet& set);
  /// Enough to know the last frame when it comes.
  static int look_ahead() { return 1; }

 private:
  [[nodiscard]] std::optional<double> undone_offset(double seconds) const;
  std::optional<double> finish_interval(double seconds);

  Rig rig_;
  Timeline timeline_;
  std::vector<ViewSync> syncs_;
  ShotTracker shot_tracker_;
  ColourObserver colour_observer_;
  // These two are for a pair alone.
  std::optional<GeometryObserver> geometry_observer_;
  std::optional<OffsetMetric> offset_metric_;
  std::deque<Study> undecided_;
  Balances last_balances_;
  int shot_ = -1;
  std::vector<CheckWatcher> watchers_;
};

}  // namespace stereofuse
