#pragma once

#include "calibration/balance/white_balance.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// The light's CIE xy: a black body's below 4000 K, daylight's above 5000 K, and a blend between.
Point chromaticity_of(const LightTemperature& light);

/// The same in linear sRGB with green at 1, so that 6504 K is white.
Rgb srgb_of(const LightTemperature& light);

}  // namespace stereofuse
