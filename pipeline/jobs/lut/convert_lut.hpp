#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "calibration/lut/colour_map.hpp"
#include "calibration/lut/table_error.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

struct ConvertLutOptions {
  std::vector<std::filesystem::path> inputs;  ///< One or more, applied in this order.
  std::filesystem::path output;
  /// Without it, a lone table keeps its size; anything else gets 33 points, or 65 if it needs them.
  std::optional<int> size;
  std::optional<std::string> title;  ///< Without it, the inputs' titles or names.
  Interpolation interpolation = Interpolation::automatic;
  bool overwrite = false;
};

struct ConvertLutResult : WrittenTable {
  bool inputs_clipped = false;   ///< The inputs told colours beyond the unit cube apart.
  bool outputs_clipped = false;  ///< They gave values there, which the format cannot hold.

  static void fields(auto& field, auto& self) {
    WrittenTable::fields(field, self);
    field("inputs_clipped", self.inputs_clipped);
    field("outputs_clipped", self.outputs_clipped);
  }
};

/// Writes LUT files, one after another, as one plain 3D table, and warns of what that loses.
ConvertLutResult convert_lut(const ConvertLutOptions& options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, ConvertLutOptions& options);
/// For several inputs.
void declare_combine_flags(Flags& flags, ConvertLutOptions& options);

}  // namespace stereofuse
