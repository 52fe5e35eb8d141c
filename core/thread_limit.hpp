#pragma once

#include <functional>

#include "core/job_control.hpp"

namespace stereofuse {

/// Runs `work`, and all the parallel loops within it, on no more threads than the job is allowed.
void with_thread_limit(const JobControl& control, const std::function<void()>& work);

}  // namespace stereofuse
