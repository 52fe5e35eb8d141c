#pragma once

#include "batch/batch_options.hpp"
#include "batch/plan.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// Submits the stages as arrays, each to start when the one before has ended in any way, and then a
/// job that writes the tables. At most `jobs` of an array run at once, unless that is 0. What the
/// site refuses is asked for again in smaller arrays or fewer tasks. Returns how many tasks it
/// took.
int submit_to_slurm(const Plan& plan, const SlurmOptions& options, int jobs,
                    const JobControl& control);

}  // namespace stereofuse
