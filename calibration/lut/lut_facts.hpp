#pragma once

#include "calibration/lut/colour_map.hpp"
#include "calibration/lut/lut_tables.hpp"

namespace stereofuse {

/// What a map does to the colours of the unit cube.
struct LutFacts {
  Domain outputs;  ///< The box that holds its results.
  Rgb black;
  Rgb mid_grey;  ///< What 0.5 becomes.
  Rgb white;
  float largest_change = 0;  ///< Of any channel.
  bool greys_rise = true;    ///< No channel falls along the grey ramp.
};

LutFacts facts_of(const ColourMap& map);

}  // namespace stereofuse
