#pragma once

#include "batch/plan.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// What making a take whole is expected to need.
struct TakeLoad {
  double bytes = 0;  ///< Of memory, at its peak.
  double core_seconds = 0;
};

/// For each of a plan's takes; nothing for those that are kept.
std::vector<TakeLoad> loads_of(const Plan& plan, const JobControl& control);

}  // namespace stereofuse
