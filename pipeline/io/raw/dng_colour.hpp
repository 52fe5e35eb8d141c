#pragma once

#include <optional>
#include <span>

#include "core/colour/colour_matrix.hpp"
#include "video/metadata/dng_tags.hpp"

// Chapter 6 of the DNG specification: a camera's matrices are interpolated for the light.

namespace stereofuse {

/// Whether these say more than one matrix for daylight, as LibRaw has for any camera.
bool depend_on_light(std::span<const DngCalibration> calibrations);

/// The sensor's response to a light of this CIE xy, with green at 1.
Rgb sensor_light(std::span<const DngCalibration> calibrations, Point white);

/// From the sensor's values, once balanced for `light`, to linear sRGB. Nothing where the matrices
/// give that light no colour.
std::optional<ColourMatrix> srgb_from_balanced(std::span<const DngCalibration> calibrations,
                                               Rgb light);

}  // namespace stereofuse
