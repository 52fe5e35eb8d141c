#pragma once

#include "calibration/correction/correction.hpp"
#include "core/image/frame.hpp"
#include "core/image/warp.hpp"

namespace stereofuse {

/// Draws a view into its viewport in the output, corrected, with one resampling at most.
/// `source_from_viewport` is empty for a view that is only fitted to its viewport.
void draw_view(const Frame& frame, const Correction& correction,
               const CoordinateMap& source_from_viewport, const Frame& viewport);

}  // namespace stereofuse
