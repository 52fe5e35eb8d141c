#include "core/colour/xyz.hpp"

namespace stereofuse {
namespace {

/// Bradford's sharpened cone responses.
Rgb cones_of(Xyz colour) {
  const Rgb xyz{colour.x, colour.y, colour.z};
  return {dot(xyz, {0.8951F, 0.2664F, -0.1614F}), dot(xyz, {-0.7502F, 1.7135F, 0.0367F}),
          dot(xyz, {0.0389F, -0.0685F, 1.0296F})};
}

}  // namespace

Xyz xyz_from_lab(Lab colour, Xyz white) {
  // Lab knows only ratios to its white, so those to D65 serve for any other.
  const Xyz under_d65 = xyz_from_linear(linear_from_srgb(srgb_from_lab(colour)));
  return {under_d65.x / d65_white.x * white.x, under_d65.y * white.y,
          under_d65.z / d65_white.z * white.z};
}

Rgb linear_from_xyz(Xyz colour, Xyz white) {
  const Rgb cones = cones_of(colour) / cones_of(white) * cones_of(d65_white);
  const Rgb xyz{dot(cones, {0.9869929F, -0.1470543F, 0.1599627F}),
                dot(cones, {0.4323053F, 0.5183603F, 0.0492912F}),
                dot(cones, {-0.0085287F, 0.0400428F, 0.9684867F})};
  return {dot(xyz, {3.2404542F, -1.5371385F, -0.4985314F}),
          dot(xyz, {-0.9692660F, 1.8760108F, 0.0415560F}),
          dot(xyz, {0.0556434F, -0.2040259F, 1.0572252F})};
}

Xyz xyz_from_linear(Rgb linear) {
  return {dot(linear, {0.4124564F, 0.3575761F, 0.1804375F}),
          dot(linear, {0.2126729F, 0.7151522F, 0.0721750F}),
          dot(linear, {0.0193339F, 0.1191920F, 0.9503041F})};
}

}  // namespace stereofuse
