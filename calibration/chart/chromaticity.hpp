#pragma once

#include "core/colour/xyz.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// CIE xy; black has that of D65.
inline Point chromaticity(Xyz colour) {
  const Xyz lit = colour.x + colour.y + colour.z > 0 ? colour : d65_white;
  return Point{lit.x, lit.y} * (1 / (lit.x + lit.y + lit.z));
}

}  // namespace stereofuse
