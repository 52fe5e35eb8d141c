#pragma once

#include <span>
#include <vector>
#include "stereo/stage/findings.hpp"

#include "core/image/exclusion_mask.hpp"
#include "core/job_control.hpp"
#include "core/view_clock.hpp"
#include "pipeline/io/input/view.hpp"
#include "stereo/sync/sync_options.hpp"

namespace stereofuse {

/// Each view's clock, from probes all through the take. `excluded` has a mask for each view, or is
/// empty. Warns of a view that nothing shows the start of.
std::vector<ViewSync> synchronise(std::span<const View> views, const SyncOptions& options,
                                  std::span<const ExclusionMask> excluded,
                                  const JobControl& control);

/// Whether two views are recordings of one event that started within `range` seconds: by their
/// audio, or where one is silent, by their motion.
bool show_one_event(const View& first, const View& second, double range, const JobControl& control);

std::vector<ViewClock> clocks_of(std::span<const ViewSync> syncs);

}  // namespace stereofuse
