#pragma once

#include "batch/summary/batch_result.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// The plan's takes, each with all that is sure to make it fail. Writes nothing.
BatchResult rehearse(const Plan& plan, const JobControl& control);

}  // namespace stereofuse
