#pragma once

#include "core/image/frame.hpp"

namespace stereofuse {

/// Turns full-range 16-bit R'G'B' in PQ or HLG into SDR, in place, keeping
/// its primaries. Up to half of HDR's reference white, light is unchanged; from there to 1000 cd/m²
/// it is rolled off into SDR's white, all channels alike so that hues hold.
void tone_map(const Frame& rgb);

}  // namespace stereofuse
