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
  if (!(std::abs(convergence.percent) <= most_convergence)) {
    throw UsageError(
        fmt::format("the convergence must be within {}% of the width", most_convergence));
  }
  if (manual &&
      !(std::abs(manual->shift) <= picture_height / 4.0 && std::abs(manual->roll) <= most_roll &&
        manual->zoom >= 1 / most_zoom && manual->zoom <= most_zoom)) {
    throw UsageError(
        fmt::format("a view can be shifted by up to {} pixels, rolled by up to {} degrees and "
                    "zoomed by up to {} times",
                    picture_height / 4, most_roll, most_zoom));
  }
}

}  // namespace stereofuse
