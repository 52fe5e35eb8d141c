#pragma once

#include <algorithm>
#include <vector>

#include "stereo/alignment/pair_warp.hpp"
#include "stereo/colour/frame_colour.hpp"

namespace stereofuse {

/// All that is done to the views of one frame.
struct FrameSolution {
  std::vector<FrameColour> colours;  ///< For each view.
  PairWarp warp;                     ///< Of a pair; its first side is the reference.
  int reference = 0;
  /// What is undone of a pair's blur, as a fraction of the picture's height: in view 1 where it is
  /// positive, and else in view 0.
  float blur = 0;

  [[nodiscard]] float blur_of(int view) const { return std::max(0.F, view == 0 ? -blur : blur); }

  /// Empty for a view that is not warped.
  [[nodiscard]] CoordinateMap source_from_output(int view) const {
    return warp.source_from_output(view == reference ? PairWarp::Side::first
                                                     : PairWarp::Side::second);
  }
};

}  // namespace stereofuse
