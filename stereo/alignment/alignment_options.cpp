#include "stereo/alignment/alignment_options.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/error.hpp"

namespace stereofuse {

void AlignmentOptions::check(int view_count, int picture_height) const {
  if (view_count != 2 && is_set_by_hand()) {
    throw UsageError(
        fmt::format("only a pair is aligned or converged, and there are {} views", view_count));
  }
  if (manual && std::abs(manual->shift) > picture_height / 4.0) {
    throw UsageError(fmt::format("a view can be shifted by up to {} pixels", picture_height / 4));
  }
}

}  // namespace stereofuse
