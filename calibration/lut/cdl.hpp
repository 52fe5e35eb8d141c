#pragma once

#include <cmath>

#include "core/colour/rgb.hpp"

namespace stereofuse {

/// An ASC colour decision. As in OpenColorIO nothing is clipped, and values below 0 skip the power.
struct Cdl {
  Rgb slope = Rgb::grey(1);
  Rgb offset;
  Rgb power = Rgb::grey(1);
  float saturation = 1;

  Rgb operator()(Rgb colour) const {
    colour = colour * slope + offset;
    for (int c = 0; c < 3; ++c) {
      colour[c] = colour[c] > 0 ? std::pow(colour[c], power[c]) : colour[c];
    }
    return mix(Rgb::grey(luma(colour)), colour, saturation);
  }
};

}  // namespace stereofuse
