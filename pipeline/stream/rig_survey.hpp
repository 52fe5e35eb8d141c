#pragma once

#include <span>
#include <vector>

#include "core/job_control.hpp"
#include "pipeline/io/input/timeline.hpp"
#include "stereo/rig/rig.hpp"

namespace stereofuse {

/// Describes the rig. Two views are taken for a stereo pair; of more, a first look at the opening
/// seconds finds which overlap.
Rig survey_rig(std::span<const View> views, const Timeline& timeline, const PixelFormat& format,
               const std::vector<ExclusionMask>& excluded, const JobControl& control);

}  // namespace stereofuse
