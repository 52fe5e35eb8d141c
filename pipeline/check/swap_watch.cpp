#include "pipeline/check/swap_watch.hpp"

#include <optional>

#include "core/statistics.hpp"
#include "stereo/defects/defect_limits.hpp"
#include "stereo/defects/hidden_sides.hpp"

namespace stereofuse {
namespace {

/// Where the geometry is not measured, the views are taken to be level.
AlignmentFit level_fit(const MatchMoment& moment) {
  const PictureShape shape = PictureShape::of(moment.rig.picture, moment.rig.pixel_aspect);
  AlignmentFit fit;
  for (const ColourPair& pair : thinned(moment.colour.close.front(), 500)) {
    fit.inliers.push_back({shape.level(pair.first.place), shape.level(pair.second.place)});
  }
  return fit;
}

}  // namespace

void SwapWatch::add(const MatchMoment& moment) {
  constexpr int most_looks = 5;
  constexpr int first_gap =
      20;  // Frames; it doubles, so that the looks reach past an opening title.
  if (looks_ == most_looks || moment.role.index < next_look_ || moment.role.is_blank ||
      moment.frames.size() != 2 || moment.colour.close.empty()) {
    return;
  }
  const std::optional<AlignmentFit>& fit = moment.geometry.fit;
  if (const std::optional<double> evidence =
          fit ? swap_evidence(moment.frames, moment.rig, *fit, fixed_view_)
              : swap_evidence(moment.frames, moment.rig, level_fit(moment), 0)) {
    sum_ += *evidence;
    ++readings_;
  }
  next_look_ = moment.role.index + (first_gap << looks_);
  if (++looks_ == most_looks) {
    finish();
  }
}

void SwapWatch::finish() {
  if (readings_ > 0 && sum_ / readings_ > DefectLimits().swapped) {
    control_.warn(
        "the eyes look swapped, by which side of near objects is hidden; --swap exchanges them");
  }
  readings_ = 0;
}

}  // namespace stereofuse
