#pragma once

#include "batch/plan.hpp"
#include "batch/state/record.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// Runs a step in a process of its own and stores what came of it. A take's last step also moves
/// its files among the outputs, and gives the record of the whole take. Failure is a result.
Record perform_step(const Plan& plan, const Step& step, const JobControl& control);

}  // namespace stereofuse
