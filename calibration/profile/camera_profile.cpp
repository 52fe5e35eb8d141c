#include "calibration/profile/camera_profile.hpp"

#include <cmath>

#include "core/colour/lab.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

std::array<float, 11> terms_of(Rgb light, ProfileModel model) {
  const auto [r, g, b] = light;
  if (model == ProfileModel::root_polynomial) {
    const Rgb root = each_channel(light, [](float v) { return std::sqrt(std::max(v, 0.F)); });
    return {r, g, b, root.r * root.g, root.r * root.b, root.g * root.b};
  }
  return {r, g, b, r * g, r * b, g * b, r * r, g * g, b * b, r * g * b, 1};
}

}  // namespace

std::size_t term_count(ProfileModel model) {
  constexpr std::array<std::size_t, 3> counts{3, 6, 11};
  return counts.at(static_cast<std::size_t>(model));
}

Rgb CameraProfile::light_of(Rgb camera) const {
  Rgb straight;
  for (int c = 0; c < 3; ++c) {
    const float position = clamp_unit(camera[c]) * static_cast<float>(curves.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(position), curves.size() - 2);
    straight[c] =
        std::lerp(curves[below][c], curves[below + 1][c], position - static_cast<float>(below));
  }
  const Rgb light = linear_from_srgb(straight) * gains;
  // A white that the camera clipped has lost its hue, and unequal gains would give it a false one.
  return mix(light, Rgb::grey(light.max()), smooth_step(0.9F, 1, camera.min()));
}

Rgb CameraProfile::mixed(Rgb light) const {
  const auto terms = terms_of(light, model);
  Rgb sum;
  for (std::size_t term = 0; term < weights.size(); ++term) {
    sum += weights[term] * terms[term];
  }
  return sum;
}

Rgb CameraProfile::operator()(Rgb camera) const {
  return srgb_from_linear(clamp_unit(mixed(light_of(camera))));
}

}  // namespace stereofuse
