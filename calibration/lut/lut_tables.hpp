#pragma once

#include <optional>
#include <string>
#include <vector>

#include "calibration/lut/colour_map.hpp"
#include "calibration/lut/lut3d.hpp"

namespace stereofuse {

/// The limits of the Cube format, which hold for every table that is read.
constexpr int max_lut_size = 256;
constexpr int max_curve_size = 65536;
constexpr float max_lut_value = 1e37F;

/// A box of colours.
struct Domain {
  Rgb low;
  Rgb high = Rgb::grey(1);

  /// Where `colour` lies in the box, which becomes the unit cube.
  [[nodiscard]] Rgb normalise(Rgb colour) const { return (colour - low) / (high - low); }
  bool operator==(const Domain&) const = default;

  static void fields(auto& field, auto& self) {
    field("min", self.low);
    field("max", self.high);
  }
};

/// What a table file holds: curves, a 3D table, or curves as the shaper before a 3D table.
struct LutTables {
  std::string title;
  std::vector<Rgb> curves;  ///< Evenly spaced over their domain; none, or two and more.
  Domain curves_domain;
  std::optional<Lut3d> cube;
  Domain cube_domain;
};

/// Inputs beyond a table's domain take the value at its edge.
ColourMap colour_map(LutTables tables, Interpolation interpolation);

}  // namespace stereofuse
