#pragma once

#include <cstdint>
#include <optional>

#include "calibration/raw/sensor_codes.hpp"
#include "core/colour/rgb.hpp"

namespace stereofuse {

/// The code of a mosaic's darkest parts, if they show that its black level is wrong. `filters` is
/// one period, and `light` the sensor's response to white.
std::optional<float> contradicting_black(const SensorCodes& codes,
                                         const Image<std::uint8_t>& filters,
                                         const SensorLevels& levels, Rgb light);

}  // namespace stereofuse
