#pragma once

#include <optional>
#include <string>
#include <vector>

#include "calibration/lut/colour_map.hpp"
#include "calibration/lut/lut_tables.hpp"
#include "core/fields/enum_names.hpp"

namespace stereofuse {

/// The largest table that OpenColorIO reads or writes.
constexpr int max_portable_lut_size = 129;

/// One of the operations that a LUT file applies in turn.
struct LutStep {
  enum class Kind { curves, cube, matrix, range, cdl, formula };

  Kind kind = Kind::formula;
  int size = 0;  ///< A table's points on each axis.

  static void fields(auto& field, auto& self) {
    field("kind", self.kind);
    field("size", self.size > 0 ? std::optional(self.size) : std::nullopt);
  }
};

struct LutFile {
  ColourMap map;  ///< Its results are not clipped, and always finite.
  std::string format;
  std::string title;
  std::vector<LutStep> steps;
  std::optional<Domain> domain;  ///< The inputs that the file is made for, where that is known.
  /// What had to be chosen for the user, each a message that names the file.
  std::vector<std::string> warnings;
};

constexpr auto enum_names(LutStep::Kind /*unused*/) {
  using enum LutStep::Kind;
  return std::to_array<EnumName<LutStep::Kind>>({{curves, "1D"},
                                                 {cube, "3D"},
                                                 {matrix, "matrix"},
                                                 {range, "range"},
                                                 {cdl, "CDL"},
                                                 {formula, "formula"}});
}

}  // namespace stereofuse
