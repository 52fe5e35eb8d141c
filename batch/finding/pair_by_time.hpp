#pragma once

#include "batch/finding/pairing.hpp"
#include "batch/finding/twin_folders.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// Pairs the free videos of two cards by when and how long they ran, and only where their audio
/// bears that out. The cameras' clocks may differ by any amount. `range` is how many seconds apart
/// the cameras may have been started.
void pair_by_time(Pairing& pairing, const TwinFolders& cards, double range,
                  const JobControl& control);

}  // namespace stereofuse
