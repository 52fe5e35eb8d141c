#pragma once

#include "calibration/correction/correction.hpp"
#include "core/frame.hpp"
#include "core/warp.hpp"

namespace stereofuse {

/// Draws a view into its place in the output, corrected, with one resampling at most.
/// `source_from_place` is empty for a view that is only fitted to its place.
void draw_view(const Frame& frame, const Correction& correction, const PlaceMap& source_from_place,
               const Frame& place);

}  // namespace stereofuse
