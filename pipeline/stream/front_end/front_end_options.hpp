#pragma once

#include <filesystem>
#include <vector>

#include "calibration/balance/white_balance.hpp"
#include "pipeline/io/lut/look.hpp"

namespace stereofuse {

/// The changes of colour that the user asks for, in the order in which they are made.
struct FrontEndOptions {
  WhiteBalance white_balance;
  /// Camera profiles: none, one for all views, or one for each.
  std::vector<std::filesystem::path> profiles;
  /// Likewise; an empty name stands for a view that needs none.
  std::vector<std::filesystem::path> input_luts;
  /// Comes after the job's own work. Its interpolation holds for the input LUTs too.
  LookOptions look;
};

class Flags;
void declare_flags(Flags& flags, FrontEndOptions& options);
/// All but the look.
void declare_camera_flags(Flags& flags, FrontEndOptions& options);

}  // namespace stereofuse
