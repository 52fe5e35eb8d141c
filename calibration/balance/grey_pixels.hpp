#pragma once

#include <optional>

#include "core/colour/rgb.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// Neither clipped nor empty in any channel of linear light.
constexpr bool is_well_exposed(Rgb light) {
  return light.min() > 0 && light.max() < 0.95F;
}

/// The colour of the light in a linear picture, at any scale.
///
/// On a grey surface, shading changes the logarithms of all channels alike, whatever the light; the
/// pixels for which that holds best show its colour (the greyness index of Qian and others, 2019).
/// A third of the answer comes from the main axis of the brightest and darkest colours (Cheng,
/// Prasad and Brown, 2014), which fails on other scenes.
std::optional<Rgb> estimate_light(const Image<Rgb>& light);

}  // namespace stereofuse
