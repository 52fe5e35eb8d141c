#pragma once

#include "batch/batch_options.hpp"
#include "batch/plan.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// Finds and names the takes, and lists the steps that earlier runs have left. Writes nothing.
Plan make_plan(const BatchOptions& options, const JobControl& control);

}  // namespace stereofuse
