#include "pipeline/io/raw/dng_colour.hpp"

#include <algorithm>
#include <cmath>

#include "calibration/chart/chromaticity.hpp"

namespace stereofuse {
namespace {

Xyz as_xyz(Rgb values) {
  return {values.r, values.g, values.b};
}

ColourMatrix diagonal_matrix(Rgb gains) {
  return {{{{gains.r, 0, 0}, {0, gains.g, 0}, {0, 0, gains.b}}}};
}

/// The correlated colour temperature, by McCamy's cubic (1992), within the range where it holds.
double kelvin_at(Point white) {
  const double n = std::clamp((white.x - 0.3320) / std::max(white.y - 0.1858, 1e-3), -0.8, 1.0);
  return ((-449 * n + 3525) * n - 6823.3) * n + 5520.33;
}

/// Linear in the inverse of the temperature.
DngCalibration calibration_for(std::span<const DngCalibration> calibrations, Point white) {
  const DngCalibration& warm = calibrations.front();
  const DngCalibration& cool = calibrations.back();
  if (calibrations.size() == 1) {
    return warm;
  }
  const auto weight = static_cast<float>(std::clamp(
      (1 / kelvin_at(white) - 1 / *cool.kelvin) / (1 / *warm.kelvin - 1 / *cool.kelvin), 0.0, 1.0));
  const auto mix = [&](const ColourMatrix& first, const ColourMatrix& second) {
    ColourMatrix mixed;
    for (int row = 0; row < 3; ++row) {
      mixed.rows[row] = first.rows[row] * weight + second.rows[row] * (1 - weight);
    }
    return mixed;
  };
  DngCalibration mixed{
      .reference_from_xyz = mix(warm.reference_from_xyz, cool.reference_from_xyz),
      .camera_from_reference = mix(warm.camera_from_reference, cool.camera_from_reference)};
  if (warm.xyz_from_balanced && cool.xyz_from_balanced) {
    mixed.xyz_from_balanced = mix(*warm.xyz_from_balanced, *cool.xyz_from_balanced);
  }
  return mixed;
}

ColourMatrix camera_from_xyz(const DngCalibration& calibration) {
  return calibration.camera_from_reference * calibration.reference_from_xyz;
}

}  // namespace

bool depend_on_light(std::span<const DngCalibration> calibrations) {
  constexpr double d65_kelvin = 6504;
  return std::ranges::any_of(calibrations, [&](const DngCalibration& calibration) {
    return calibration.xyz_from_balanced || calibration.kelvin.value_or(d65_kelvin) != d65_kelvin;
  });
}

Rgb sensor_light(std::span<const DngCalibration> calibrations, Point white) {
  constexpr float min_response = 1e-3F;
  const Rgb light = each_channel(camera_from_xyz(calibration_for(calibrations, white))(
                                     {white.x, white.y, 1 - white.x - white.y}),
                                 [&](float value) { return std::max(value, min_response); });
  return light / Rgb::grey(light.g);
}

std::optional<ColourMatrix> srgb_from_balanced(std::span<const DngCalibration> calibrations,
                                               Rgb light) {
  // The matrix depends on the white, which only the matrix can tell.
  constexpr int rounds = 10;
  Xyz white = d50_white;
  DngCalibration calibration;
  for (int round = 0; round < rounds; ++round) {
    calibration = calibration_for(calibrations, chromaticity(white));
    white = as_xyz(camera_from_xyz(calibration).inverse()(light));
  }
  ColourMatrix xyz_from_camera = camera_from_xyz(calibration).inverse();
  if (calibration.xyz_from_balanced) {
    const ColourMatrix reference_from_camera = calibration.camera_from_reference.inverse();
    xyz_from_camera = *calibration.xyz_from_balanced *
                      diagonal_matrix(Rgb::grey(1) / reference_from_camera(light)) *
                      reference_from_camera;
    white = as_xyz(xyz_from_camera(light));
  }
  if (!std::isfinite(white.x + white.y + white.z) || std::min({white.x, white.y, white.z}) <= 0) {
    return std::nullopt;
  }
  ColourMatrix columns = diagonal_matrix(light);
  for (Rgb& column : columns.rows) {
    column = linear_from_xyz(as_xyz(xyz_from_camera(column)), white);
  }
  return columns.transposed();
}

}  // namespace stereofuse
