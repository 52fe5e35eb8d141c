#pragma once

#include <filesystem>
#include <variant>
#include <vector>

#include "calibration/adjust/adjustment.hpp"
#include "calibration/lut/colour_map.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// A LUT file or an adjustment.
using LookStep = std::variant<std::filesystem::path, Adjustment>;

struct LookOptions {
  std::vector<LookStep> steps;  ///< In the order in which they are applied.
  Interpolation interpolation = Interpolation::automatic;
};

/// The maps to apply in a row: `start`, then the look's. A node is a position in the look's input,
/// so one that is set by hand becomes a single map with all that comes before it. `control` gets
/// the files' warnings.
std::vector<ColourMap> load_look(const LookOptions& look, const JobControl& control = {},
                                 std::vector<ColourMap> start = {});

/// The files that `load_look` reads.
std::vector<std::filesystem::path> files_of(const LookOptions& look);

class Flags;
void declare_flags(Flags& flags, LookOptions& look);
void declare_flags(Flags& flags, Interpolation& interpolation);

}  // namespace stereofuse
