#pragma once

#include <functional>

#include "core/job_control.hpp"
#include "stereofuse/control.hpp"

namespace stereofuse::api {

/// Runs `job` as `control` promises, and turns its failures into the installed API's errors.
void run_job(const Control& control, const std::function<void(const JobControl&)>& job);

}  // namespace stereofuse::api
