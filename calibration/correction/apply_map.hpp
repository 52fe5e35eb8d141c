#pragma once

#include "calibration/correction/packed_lut.hpp"
#include "calibration/lut/colour_map.hpp"
#include "core/image/frame.hpp"

// Both take `source` into `target`, which has its size and format and may be the same frame.
// Colours are clipped to the unit cube before and after. Each pixel gets its own luma, and those
// that share chroma get the mean of theirs. Rounding is dithered.

namespace stereofuse {

void apply_table(const PackedLut& lut, const Frame& source, const Frame& target);

/// Calls `map` for every pixel, which is exact and several times as slow.
void apply_map(const ColourMap& map, const Frame& source, const Frame& target);

}  // namespace stereofuse
