#pragma once

#include <span>
#include <vector>
#include "stereo/stage/findings.hpp"

#include "core/image/exclusion_mask.hpp"
#include "core/job_control.hpp"
#include "core/view_clock.hpp"
#include "pipeline/io/input/view.hpp"

namespace stereofuse {

struct SyncOptions {
  bool automatic = true;
  /// Where not automatic: for each view after the first, how many frames after view 0 it started.
  /// Views beyond the list started with view 0.
  std::vector<double> offset_frames;
  double range = 30;  ///< Seconds searched each way.
};

/// Each view's clock, from a first look of bounded time and memory. `excluded` has a mask for each
/// view, or is empty. Warns of a view that no steady clock keeps in step.
std::vector<ViewSync> synchronise(std::span<const View> views, const SyncOptions& options,
                                  std::span<const ExclusionMask> excluded,
                                  const JobControl& control);

/// Whether two views are recordings of one event that started within `range` seconds: by their
/// audio, or where one is silent, by their motion.
bool show_one_event(const View& first, const View& second, double range, const JobControl& control);

std::vector<ViewClock> clocks_of(std::span<const ViewSync> syncs);

}  // namespace stereofuse
