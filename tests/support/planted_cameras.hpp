#pragma once

#include <cmath>

#include "core/colour/lab.hpp"
#include "core/image/image.hpp"

namespace stereofuse::test {

// Ways in which a second camera sees a colour differently, for the product to undo.

inline Rgb exposed(Rgb colour, Rgb stops) {
  return clamp_unit(srgb_from_linear(
      linear_from_srgb(colour) * each_channel(stops, [](float stop) { return std::exp2(stop); })));
}

inline Rgb warmer_and_darker(Rgb colour, Point /*position*/) {
  return exposed(colour, {-0.2F, -0.45F, -0.8F});
}

inline Rgb other_curves(Rgb colour, Point /*position*/) {
  return Rgb::grey(0.03F) +
         Rgb{std::pow(colour.r, 1.25F), std::pow(colour.g, 1.15F), std::pow(colour.b, 0.9F)} *
             0.95F;
}

/// Crosstalk between the filters, and reds that lean toward orange.
inline Rgb other_sensor(Rgb colour, Point /*position*/) {
  const Rgb light = linear_from_srgb(colour);
  Rgb seen = srgb_from_linear(mix(light, {light.g, light.b, light.r}, 0.12F));
  seen.g += 0.2F * std::max(0.F, seen.r - std::max(seen.g, seen.b));
  return seen;
}

inline Rgb through_a_mirror(Rgb colour, Point position) {
  return exposed(colour, Rgb{0.2F, 0, -0.2F} * position.y -
                             Rgb::grey(0.25F * squared_length(position) + 0.1F));
}

inline Rgb all_at_once(Rgb colour, Point position) {
  for (const auto step : {through_a_mirror, other_sensor, warmer_and_darker, other_curves}) {
    colour = step(colour, position);
  }
  return colour;
}

}  // namespace stereofuse::test
