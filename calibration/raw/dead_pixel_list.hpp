#pragma once

#include <filesystem>
#include <vector>

#include "calibration/raw/sensor_codes.hpp"

namespace stereofuse {

/// Throws a `FileError`, with the line, for what is not a site within `sensor`.
std::vector<SensorSite> read_dead_pixel_list(const std::filesystem::path& file, Size sensor);

}  // namespace stereofuse
