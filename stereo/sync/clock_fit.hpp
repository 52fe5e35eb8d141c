#pragma once

#include <optional>
#include <span>

#include "core/view_clock.hpp"
#include "stereo/sync/offset_search.hpp"

namespace stereofuse {

/// Whether `sighting` lies within `tolerance` seconds of `clock`, or within its own error.
bool agrees(const OffsetSighting& sighting, const ViewClock& clock, double tolerance);

/// The steady clock that explains nearly all the sightings, each to `tolerance` seconds. Nothing
/// where they are too few to prove one, or lie on no line, as when a camera dropped frames.
std::optional<ViewClock> fit_clock(std::span<const OffsetSighting> sightings, double tolerance);

}  // namespace stereofuse
