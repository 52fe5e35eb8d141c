#pragma once

#include "core/colour/rgb.hpp"

namespace stereofuse {

/// CIE 1976 L*a*b*.
struct Lab {
  float l = 0;
  float a = 0;
  float b = 0;
};

/// The curve of IEC 61966-2-1, continued past 0 and 1.
float linear_from_srgb(float encoded);
float srgb_from_linear(float linear);
Rgb linear_from_srgb(Rgb encoded);
Rgb srgb_from_linear(Rgb linear);

/// Relative to sRGB's own white, D65.
Lab lab_from_linear(Rgb linear);
Lab lab_from_srgb(Rgb encoded);
Rgb srgb_from_lab(Lab colour);

/// The CIE 2000 colour difference, with all three parametric factors at 1.
double ciede2000(Lab first, Lab second);

}  // namespace stereofuse
