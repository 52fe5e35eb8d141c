#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "calibration/correction/colour_pass.hpp"
#include "pipeline/input/frame_set_reader.hpp"
#include "pipeline/match/match.hpp"
#include "pipeline/match/match_exporter.hpp"
#include "pipeline/output/delivery.hpp"
#include "stereo/alignment/alignment_tracker.hpp"
#include "stereo/alignment/disparity_gauge.hpp"
#include "stereo/colour/colour_gauge.hpp"
#include "stereo/colour/colour_observer.hpp"
#include "stereo/colour/colour_tracker.hpp"
#include "stereo/shots/shot_tracker.hpp"

namespace stereofuse {

/// The steps of `match`, as the streaming engine calls them.
class MatchJob {
 public:
  struct Study {
    std::vector<Proxy> thumbnails;
    FrameRole role;
    std::shared_ptr<const GeometryEvidence> geometry;
    PlaceMap rough_alignment;
    std::shared_ptr<const ColourEvidence> colour;
  };
  struct Decision {
    std::vector<FrameColour> colours;
    std::vector<PlaceMap> warps;  ///< Empty for a view that is not warped.
  };

  MatchJob(const MatchOptions& options, Rig rig, const Pace& pace, ColourPass look,
           OutputFiles& files);

  [[nodiscard]] Study glance(const FrameSet& set) const;
  void classify(const FrameSet& set, Study& study);
  void examine(const FrameSet& set, Study& study) const;
  void learn(Study study);
  Decision decide();
  [[nodiscard]] int look_ahead() const { return pace_.look_ahead(); }
  void draw(const FrameSet& set, const Decision& decision, const Canvas& canvas) const;

  /// Adds what was found on the way to `result`.
  void report(MatchResult& result, const JobControl& control);

 private:
  ColourOptions colour_options_;
  Rig rig_;
  Pace pace_;
  ShotTracker shot_tracker_;
  std::optional<GeometryObserver> geometry_observer_;
  AlignmentTracker alignment_tracker_;
  DisparityGauge disparity_gauge_;
  ColourObserver colour_observer_;
  ColourTracker colour_tracker_;
  std::deque<Study> undecided_;
  ColourGauge colour_gauge_;
  std::vector<Shot> shots_;
  std::vector<bool> ever_matched_;
  ColourPass look_;
  std::optional<MatchExporter> exporter_;
};

}  // namespace stereofuse
