#pragma once

#include "calibration/adjust/adjustment.hpp"

namespace stereofuse {

ColourMap hsl_change_map(HslChange change);
ColourMap hue_range_map(const HueMap& change);

}  // namespace stereofuse
