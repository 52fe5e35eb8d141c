#include "calibration/balance/temperature.hpp"

#include <algorithm>
#include <cmath>

#include "core/colour/xyz.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// Krystek's approximation (1985), in CIE 1960 uv.
Point black_body(double t) {
  return {static_cast<float>((0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t * t) /
                             (1 + 8.42420235e-4 * t + 7.08145163e-7 * t * t)),
          static_cast<float>((0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t * t) /
                             (1 - 2.89741816e-5 * t + 1.61456053e-7 * t * t))};
}

/// CIE 15's daylight locus, in the same.
Point daylight(double kelvin) {
  const double m = 1000 / kelvin;
  const double x = kelvin <= 7000 ? 0.244063 + m * (0.09911 + m * (2.9678 - m * 4.6070))
                                  : 0.237040 + m * (0.24748 + m * (1.9018 - m * 2.0064));
  const double y = -3 * x * x + 2.87 * x - 0.275;
  const double scale = 1 / (3 - 2 * x + 12 * y);
  return {static_cast<float>(4 * x * scale), static_cast<float>(6 * y * scale)};
}

}  // namespace

Point chromaticity_of(const LightTemperature& light) {
  const float of_daylight = smooth_step(4000, 5000, static_cast<float>(light.kelvin));
  const Point warmer = black_body(light.kelvin * 0.95) - black_body(light.kelvin * 1.05);
  const Point greener = Point{-warmer.y, warmer.x} * (1 / std::sqrt(squared_length(warmer)));
  const Point uv = black_body(light.kelvin) * (1 - of_daylight) +
                   daylight(light.kelvin) * of_daylight +
                   greener * static_cast<float>(light.tint / 3000);
  return Point{3 * uv.x, 2 * uv.y} * (1 / (2 * uv.x - 8 * uv.y + 4));
}

Rgb srgb_of(const LightTemperature& light) {
  // Candlelight lies at the edge of sRGB, where blue's gain would have no bound.
  constexpr float min_channel = 0.02F;
  const auto [x, y] = chromaticity_of(light);
  const Rgb colour = linear_from_xyz({x, y, 1 - x - y}, d65_white);
  return each_channel(colour / Rgb::grey(colour.g),
                      [&](float value) { return std::max(value, min_channel); });
}

}  // namespace stereofuse
