#pragma once

#include "core/colour/lab.hpp"

namespace stereofuse {

/// CIE 1931 tristimulus values.
struct Xyz {
  float x = 0;
  float y = 0;
  float z = 0;
};

constexpr Xyz d50_white{0.96422F, 1, 0.82521F};
constexpr Xyz d65_white{0.95047F, 1, 1.08883F};

Xyz xyz_from_lab(Lab colour, Xyz white);

/// Linear sRGB in which `white` is 1, 1, 1, by Bradford's adaptation. Not clipped to the gamut.
Rgb linear_from_xyz(Xyz colour, Xyz white);
Xyz xyz_from_linear(Rgb linear);

}  // namespace stereofuse
