#pragma once

#include <vector>

#include "calibration/lut/colour_map.hpp"

namespace stereofuse {

/// How far a table is from what it stands for, in 8-bit codes, once both are clipped for display.
struct TableError {
  double mean = 0;
  double largest = 0;
};

TableError error_of(const ColourMap& table, const ColourMap& exact);

/// Colours spread evenly over the cube but on no lattice, and greys.
std::vector<Rgb> probe_colours();

/// In the channel where they differ most.
float distance(Rgb a, Rgb b);

}  // namespace stereofuse
