#include "pipeline/jobs/match/swap_watch.hpp"

#include <optional>

#include "core/statistics.hpp"
#include "stereo/defects/defect_limits.hpp"
#include "stereo/defects/half_occlusions.hpp"

namespace stereofuse {
namespace {

/// Where the geometry is not measured, the views are taken to be level.
AlignmentFit level_fit(const MatchMoment& moment) {
  const PictureShape shape = PictureShape::of(moment.rig.picture, moment.rig.pixel_aspect);
  AlignmentFit fit;
  for (const ColourPair& pair : subsample(moment.colour.fine.front(), 500)) {
    fit.inliers.push_back(
        {shape.isotropic(pair.first.position), shape.isotropic(pair.second.position)});
  }
  return fit;
}

}  // namespace

void SwapWatch::add(const MatchMoment& moment) {
  constexpr int max_looks = 5;
  constexpr int first_gap = 30;  // Frames; it quadruples, so that the looks reach past a title.
  if (is_over_ || moment.role.index < next_look_ || moment.role.is_blank ||
      moment.frames.size() != 2 || moment.colour.fine.empty()) {
    return;
  }
  const std::optional<AlignmentFit>& fit = moment.geometry.fit;
  if (const std::optional<double> evidence =
          fit ? swap_evidence(moment.frames, moment.rig, *fit, fixed_view_)
              : swap_evidence(moment.frames, moment.rig, level_fit(moment), 0)) {
    sum_ += *evidence;
    ++readings_;
  }
  next_look_ = moment.role.index + (first_gap << (2 * looks_));
  // A look costs as much as several frames. One may clear the eyes, but it takes two to blame them.
  const double clear_sum = readings_ * DefectLimits().swapped;
  if (++looks_ == max_looks || sum_ < -clear_sum || (readings_ > 1 && sum_ > clear_sum)) {
    finish();
  }
}

void SwapWatch::finish() {
  if (!is_over_ && readings_ > 0 && sum_ / readings_ > DefectLimits().swapped) {
    control_.warn(
        "the eyes look swapped, by which side of near objects is hidden; --swap exchanges them");
  }
  is_over_ = true;
}

}  // namespace stereofuse
