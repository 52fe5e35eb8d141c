#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "pipeline/lut/lut_file.hpp"

// The formats that OpenColorIO reads and writes for us. An `extension` is in lower case, undotted.

namespace stereofuse {

constexpr int max_ocio_lut_size = 129;

/// Reads `bytes`, the contents of `file`.
LutFile read_with_ocio(const std::filesystem::path& file, const std::string& extension,
                       std::string_view bytes, Interpolation interpolation);

std::string clf_text(const Lut3d& lut, std::string_view title);
std::string cdl_text(const Cdl& cdl, std::string_view id, const std::string& extension);

}  // namespace stereofuse
