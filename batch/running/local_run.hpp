#pragma once

#include "batch/plan.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// Performs a plan's steps on this machine, `jobs` at once or, for 0, as many as suit it.
void run_locally(const Plan& plan, int jobs, const JobControl& control);

}  // namespace stereofuse
