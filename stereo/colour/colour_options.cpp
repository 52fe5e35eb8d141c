#include "stereo/colour/colour_options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "stereo/shots/schedule.hpp"

namespace stereofuse {

void ColourOptions::check(int view_count) const {
  constexpr int max_clusters = 64;

  if (reference.view < 0 || reference.view >= view_count) {
    throw UsageError(fmt::format("the reference is view {}, but the views count from 0 to {}",
                                 reference.view, view_count - 1));
  }
  if (reference.midpoint && view_count != 2) {
    throw UsageError(fmt::format("only two views have a midpoint, and there are {}", view_count));
  }
  if (clusters < 1 || clusters > max_clusters) {
    throw UsageError(fmt::format("the clusters must number from 1 to {}", max_clusters));
  }
  if (std::clamp(smoothing, 0.0, longest_smoothing) != smoothing) {
    throw UsageError(fmt::format("smoothing must be from 0 to {} seconds", longest_smoothing));
  }
}

}  // namespace stereofuse
