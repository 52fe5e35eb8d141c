#pragma once

#include <cmath>

#include "core/colour/lab.hpp"
#include "core/statistics.hpp"

namespace stereofuse {

/// One colour's distance from another by the CIE's three formulas.
struct ColourDifferences {
  double cie76 = 0;
  double cie94 = 0;  ///< With the weights for graphic arts.
  double ciede2000 = 0;

  static void fields(auto& field, auto& self) {
    field("cie76", self.cie76);
    field("cie94", self.cie94);
    field("ciede2000", self.ciede2000);
  }
};

inline ColourDifferences colour_differences(Lab reference, Lab sample) {
  const double lightness = sample.l - reference.l;
  const double across = std::hypot(sample.a - reference.a, sample.b - reference.b);
  const double reference_chroma = std::hypot(reference.a, reference.b);
  const double chroma = std::hypot(sample.a, sample.b) - reference_chroma;
  const double hue = std::sqrt(std::max(0.0, square(across) - square(chroma)));
  return {std::hypot(lightness, across),
          std::hypot(lightness, chroma / (1 + 0.045 * reference_chroma),
                     hue / (1 + 0.015 * reference_chroma)),
          ciede2000(reference, sample)};
}

}  // namespace stereofuse
