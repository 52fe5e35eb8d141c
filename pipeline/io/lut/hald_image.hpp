#pragma once

#include <filesystem>

#include "calibration/lut/lut3d.hpp"
#include "core/files/pending_file.hpp"

// A Hald image of level L is L^3 pixels square, and lists a table of L^2 points with red fastest.

namespace stereofuse {

/// White in the images that are written.
constexpr int max_hald_code = 65535;

Lut3d read_hald(const std::filesystem::path& file);

/// `size` if it is a square, else the next one above it, and at least 64.
int hald_size_for(int size);

/// Writes a 16-bit PNG or TIFF. The table's size must be a square.
void append_hald(PendingFile& file, const Lut3d& lut);

}  // namespace stereofuse
