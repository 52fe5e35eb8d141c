#pragma once

#include "calibration/lut/colour_map.hpp"
#include "calibration/match/colour_sample.hpp"

namespace stereofuse {

struct LookFit {
  ColourMap map;        ///< Gives colours in the unit cube.
  double coverage = 0;  ///< The fraction of the cube that lies near a sample.
};

/// Learns what was done to the colours of one picture, the same all over it. Samples that disagree
/// with others of their colour are ignored.
///
/// The match's camera model learns what carries over to colours that were not seen: balance, tone
/// curves and saturation. A smooth lattice adds the rest, and fades out away from the samples.
LookFit fit_look(ColourSamples samples);

}  // namespace stereofuse
