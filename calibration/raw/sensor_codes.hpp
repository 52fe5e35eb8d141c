#pragma once

#include <cstdint>
#include <span>

#include "calibration/demosaic/demosaic.hpp"
#include "core/image/image.hpp"

// The stages that work on a mosaic's integer codes.

namespace stereofuse {

using SensorCodes = Image<std::uint16_t>;

struct SensorLevels {
  Image<float> black;  ///< One period of it.
  float white = 0;
};

struct SensorSite {
  int x = 0;
  int y = 0;
};

/// Gives each site the mean of the nearest live samples of its colour. `filters` is one period.
void repair_dead_pixels(SensorCodes& codes, const Image<std::uint8_t>& filters,
                        std::span<const SensorSite> dead);

/// Takes away what `dark`, of the same size, has above black. Clipped samples stay clipped.
void subtract_dark_frame(SensorCodes& codes, const SensorCodes& dark, const SensorLevels& levels);

/// The code at which the sensor really clips. Many do so below their stated white, which shows as a
/// heap of samples at the top of the histogram and would turn a burnt-out sky pink.
float find_saturation(const SensorCodes& codes, const SensorLevels& levels);

/// With black at 0 and white at 1. Noise below black is kept. `codes` must outlive it.
MosaicSource normalised(const SensorCodes& codes, const SensorLevels& levels);

}  // namespace stereofuse
