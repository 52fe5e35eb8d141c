#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>
#include "core/image/orientation.hpp"
#include "stereo/alignment/alignment_fit.hpp"
#include "stereo/alignment/pair_warp.hpp"
#include "stereo/alignment/point_follower.hpp"
#include "stereo/render/render_plan.hpp"
#include "stereo/stage/schedule.hpp"

namespace stereofuse {

/// All that the alignment keeps of one moment. Points are in isotropic coordinates, with the
/// reference first.
struct GeometryEvidence {
  FrameRole role;
  float pixel = 0;                  ///< The size of the pixels that the matches were measured in.
  std::optional<AlignmentFit> fit;  ///< What an analysis frame with enough matches says by itself.
  PointMatches fitted;              ///< The tracks that it was fitted to, outliers included.
  PointMatches held_out;            ///< Others, for judging by; the same where there are few.
  FollowedPoints followed;          ///< On every frame of a video.
  ActiveArea active;
  std::optional<Orientation> flip;  ///< Where there is no fit: what the second view needs for one.
};

/// Sets aside every third of many matches, to judge a fit to the others by; none of a few.
struct HeldOutSplit {
  explicit HeldOutSplit(std::span<const PointMatch> matches);

  PointMatches fitted;
  PointMatches held_out;
};

/// Of views that nothing shows to be in step: whether the camera moves and their rows do not keep
/// one distance, so that they probably show different moments.
bool look_out_of_step(std::span<const GeometryEvidence* const> frames, float height);

/// How far apart the rows of points are, in isotropic units of the output.
struct RowDistance {
  float median = 0;
  float high = 0;  ///< What nine parts of the picture in ten stay within.
};

/// From vertical disparities at positions, of which there is at least one. `size_of` judges each
/// cell of `grid` that holds enough of them.
RowDistance row_distance(std::span<const PointValue> disparities, Size grid,
                         std::size_t min_in_cell,
                         const std::function<float(const std::vector<float>&)>& size_of);

/// Of the held-out tracks once `warp` is made. Nothing where there is no fit.
std::optional<RowDistance> row_distance(const GeometryEvidence& evidence, const PairWarp& warp);

/// "right:hv", as `flip` takes it for that view.
std::string flip_word(const Orientation& flip, int view);

}  // namespace stereofuse
