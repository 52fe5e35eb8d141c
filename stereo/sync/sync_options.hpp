#pragma once

#include <optional>
#include <vector>
#include "core/fields/enum_names.hpp"

namespace stereofuse {

/// What becomes of a stretch that one view has no picture for.
enum class GapHandling {
  flat,  ///< Another view is shown in its place.
  cut,
};

constexpr auto enum_names(GapHandling /*unused*/) {
  return std::to_array<EnumName<GapHandling>>(
      {{GapHandling::flat, "2d"}, {GapHandling::cut, "cut"}});
}

/// A shorter gap, in seconds, is bridged from the frames on either side.
constexpr double longest_bridged_gap = 0.15;

/// How frames are paired once the clocks are known.
struct FramePairing {
  GapHandling gaps = GapHandling::cut;
  bool retimes = false;  ///< Interpolates the other views to the leading one's instants.
};

struct SyncOptions {
  static constexpr double usual_range = 30;

  bool automatic = true;
  /// Where not automatic: for each view after the first, how many frames after view 0 it started.
  /// Views beyond the list started with view 0.
  std::vector<double> offset_frames;
  /// Seconds searched each way. Without it the search starts at `usual_range` and widens.
  std::optional<double> range;
};

}  // namespace stereofuse
