#pragma once

#include <optional>
#include "core/job_control.hpp"
#include "pipeline/io/input/view.hpp"

namespace stereofuse {

/// Whether the views make a stereo pair at this offset: the reference's time less the view's.
bool match_at_offset(const View& reference, const View& view, double offset,
                     const JobControl& control);

/// The offset at which they match best, within `range` seconds and 150 frames each way.
std::optional<double> find_offset_by_geometry(const View& reference, const View& view, double range,
                                              const JobControl& control);

}  // namespace stereofuse
