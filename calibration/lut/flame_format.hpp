#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "calibration/lut/lut_tables.hpp"

namespace stereofuse {

/// White in the files that are written.
constexpr int max_3dl_code = 4095;

/// Reads the decoded text of a Flame or Lustre .3dl. Errors speak of `name` and the line.
LutTables parse_3dl(std::string_view text, const std::filesystem::path& name);

/// Flame's dialect, with 10 bits in and 12 out. Values are clipped to the unit cube.
std::string text_of_3dl(const Lut3d& lut, std::string_view title);

}  // namespace stereofuse
