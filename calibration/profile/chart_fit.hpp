#pragma once

#include <optional>
#include <span>
#include <vector>

#include "calibration/profile/camera_profile.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// One patch in one shot.
struct PatchSample {
  Rgb camera;     ///< R'G'B'.
  Rgb reference;  ///< Linear sRGB.
  int patch = 0;
  int shot = 0;
  Point position;  ///< On the chart.
};

/// How much light a shot had, in stops.
struct ShotLight {
  float level = 0;    ///< Above the first shot's.
  Point slope;        ///< From the chart's middle to its right and its lower edge.
  float falloff = 0;  ///< From its middle to its corners, as under a lamp or through a lens.

  [[nodiscard]] bool is_even() const { return squared_length(slope) == 0 && falloff == 0; }
  /// At a position on the chart. The mean over the chart is `level`.
  [[nodiscard]] float stops_at(Point position) const {
    return level + slope.x * position.x + slope.y * position.y +
           falloff * (1.F / 3 - squared_length(position) / 2);
  }
};

struct FitSettings {
  ProfileModel model = ProfileModel::matrix;
  float prior_precision = 0;  ///< How hard the terms past the first three are held to zero.
  bool fits_uneven_light = false;
  /// For each shot, its `ShotLight::level` where the camera's settings are known.
  std::vector<std::optional<float>> stated_levels{0.F};
};

/// A camera and the light that its shots were taken in.
struct ChartFit {
  CameraProfile profile;
  std::vector<ShotLight> lights;

  /// Linear sRGB, not clipped, as if the patch had had the first shot's mean light.
  [[nodiscard]] Rgb corrected(const PatchSample& sample) const;
  /// CIEDE2000 of that colour, clipped to sRGB.
  [[nodiscard]] double error(const PatchSample& sample) const;
};

/// Minimises the sum of CIEDE2000 with rising, smooth curves and a mix that leaves greys alone.
ChartFit fit_chart(std::span<const PatchSample> samples, const FitSettings& settings);

}  // namespace stereofuse
