#pragma once

#include "batch/plan.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// How many steps to run at once on this machine: `wanted`, or for 0 as many as pay, within its
/// cores and its free memory.
int steps_at_once(const Plan& plan, int wanted, const JobControl& control);

}  // namespace stereofuse
