#pragma once

#include <filesystem>
#include <vector>

#include "calibration/lut/colour_map.hpp"

namespace stereofuse {

/// How far a table is from what it stands for, in 8-bit codes, once both are clipped for display.
struct TableError {
  double mean = 0;
  double largest = 0;

  static void fields(auto& field, auto& self) {
    field("mean", self.mean);
    field("largest", self.largest);
  }
};

/// A table that was written.
struct WrittenTable {
  std::filesystem::path file;
  int size = 0;
  TableError error;

  static void fields(auto& field, auto& self) {
    field("file", self.file);
    field("size", self.size);
    field("error", self.error);
  }
};

std::string summary_of(const WrittenTable& table);

TableError error_of(const ColourMap& table, const ColourMap& exact);

/// Colours spread evenly over the cube but on no lattice, then as many again among the shadows,
/// where curves are steepest, and a fine ramp of greys.
std::vector<Rgb> probe_colours();

/// In the channel where they differ most.
float distance(Rgb a, Rgb b);

}  // namespace stereofuse
