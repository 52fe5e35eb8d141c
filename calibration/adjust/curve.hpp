#pragma once

#include "calibration/adjust/adjustment.hpp"

namespace stereofuse {

ColourMap curve_map(const Curve& curve);

}  // namespace stereofuse
