#include "stereo/rig/rig.hpp"
#include "core/error.hpp"

#include <fmt/format.h>

namespace stereofuse {

void RigOptions::check(int view_count) const {
  if (reference.view < 0 || reference.view >= view_count) {
    throw UsageError(fmt::format("the reference is view {}, but the views count from 0 to {}",
                                 reference.view, view_count - 1));
  }
  if (reference.midpoint && view_count != 2) {
    throw UsageError(fmt::format("only two views have a midpoint, and there are {}", view_count));
  }
}

}  // namespace stereofuse
