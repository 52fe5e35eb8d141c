#include "stereo/alignment/alignment_options.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/error.hpp"

namespace stereofuse {

void AlignmentOptions::check(int view_count, int picture_height) const {
  if (view_count != 2 && is_set_by_hand()) {
    throw UsageError(
        fmt::format("only a pair is aligned or converged, and there are {} views", view_count));
  }
  if (!(std::abs(convergence.percent) <= max_convergence)) {
    throw UsageError(
        fmt::format("the convergence must be within {}% of the width", max_convergence));
  }
  const ManualAlignment by_hand = manual.value_or(ManualAlignment{});
  const bool is_slight = std::abs(by_hand.shift) <= picture_height / 4.0 &&
                         std::abs(by_hand.roll) <= max_roll && by_hand.zoom >= 1 / max_zoom &&
                         by_hand.zoom <= max_zoom;
  if (!is_slight) {
    throw UsageError(
        fmt::format("a view can be shifted by up to {} pixels, rolled by up to {} degrees and "
                    "zoomed by up to {} times",
                    picture_height / 4, max_roll, max_zoom));
  }
}

}  // namespace stereofuse
