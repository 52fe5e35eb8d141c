#pragma once

#include <filesystem>

namespace stereofuse {

/// Goes by the extension, since most RAW formats are TIFF outside.
bool is_raw_name(const std::filesystem::path& file);
bool is_x3f_name(const std::filesystem::path& file);

}  // namespace stereofuse
