#pragma once

#include "batch/finding/pairing.hpp"
#include "batch/finding/twin_folders.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// Pairs the free clips of two cards, from the surest sign to the least: audio or motion that
/// agrees; the same time, once the difference between the clocks is allowed for; pictures that are
/// alike; and one name, where nothing speaks against it. `range` is how many seconds apart the
/// cameras may have been started. With `looks_may_differ`, pictures speak against nothing.
void pair_by_evidence(Pairing& pairing, const TwinFolders& cards, double range,
                      bool looks_may_differ, const JobControl& control);

}  // namespace stereofuse
