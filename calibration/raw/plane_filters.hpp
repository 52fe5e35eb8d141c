#pragma once

#include "calibration/demosaic/demosaic.hpp"

namespace stereofuse {

/// What is done to each colour's own samples, before the colours are mixed.
struct PlaneFilters {
  /// The wavelet threshold: the noise's deviation in the root of light, in 65536ths.
  float noise = 0;
  /// Enlarges each colour about the centre, against lateral chromatic aberration.
  Rgb magnification = Rgb::grey(1);

  bool operator==(const PlaneFilters&) const = default;
};

void filter_planes(Image<float>& mosaic, BayerPattern pattern, const PlaneFilters& filters);
void filter_planes(Image<Rgb>& picture, const PlaneFilters& filters);

}  // namespace stereofuse
