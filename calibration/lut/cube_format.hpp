#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "calibration/lut/lut_tables.hpp"

namespace stereofuse {

/// Reads the decoded text of an Iridas or Resolve .cube. Errors speak of `name` and the line.
LutTables parse_cube(std::string_view text, const std::filesystem::path& name);

/// Uses only what both dialects have.
std::string cube_text(const Lut3d& lut, std::string_view title);

}  // namespace stereofuse
