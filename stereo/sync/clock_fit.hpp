#pragma once

#include <optional>
#include <span>

#include "core/view_clock.hpp"
#include "stereo/sync/offset_search.hpp"

namespace stereofuse {

/// Whether `observation` lies within `tolerance` seconds of `clock`, or within its own error.
bool agrees(const OffsetObservation& observation, const ViewClock& clock, double tolerance);

/// The steady clock that explains nearly all the observations, each to `tolerance` seconds. Nothing
/// where they are too few to prove one, or lie on no line, as when a camera dropped frames.
std::optional<ViewClock> fit_clock(std::span<const OffsetObservation> observations,
                                   double tolerance);

}  // namespace stereofuse
