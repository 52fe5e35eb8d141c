#pragma once

#include "calibration/lut/cdl.hpp"
#include "calibration/lut/lut3d.hpp"
#include "calibration/match/colour_sample.hpp"

namespace stereofuse {

/// The CDL nearest in Lab to `samples`, and where they say nothing, to `table`.
Cdl nearest_cdl(const ColourSamples& samples, const Lut3d& table);

}  // namespace stereofuse
