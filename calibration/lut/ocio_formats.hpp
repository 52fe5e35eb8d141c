#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "calibration/lut/cdl.hpp"
#include "calibration/lut/lut_contents.hpp"

// The formats that OpenColorIO reads and writes for us. An `extension` is in lower case, undotted.

namespace stereofuse {

/// Reads `bytes`, the contents of `file`.
LutFile read_with_ocio(const std::filesystem::path& file, const std::string& extension,
                       std::string_view bytes, Interpolation interpolation);

bool is_cdl_extension(const std::string& extension);
std::string cdl_text(const Cdl& cdl, std::string_view id, const std::string& extension);

}  // namespace stereofuse
