#pragma once

#include "calibration/demosaic/demosaic.hpp"
#include "calibration/raw/output_space.hpp"
#include "core/image/frame.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// The gain after `mix` that lets one pixel in a hundred clip.
float auto_brightness(const Image<Rgb>& light, const ColourMatrix& mix);

/// Mixes, clips and encodes in one pass, to 16-bit RGB. The frame is tagged sRGB whatever it holds.
Frame render_light(const Image<Rgb>& light, const ColourMatrix& mix, const GammaCurve& curve);
/// The same for a mosaic, whose colours are then never held as a whole picture.
Frame render_light(const MosaicSource& mosaic, const DemosaicOptions& options,
                   const ColourMatrix& mix, const GammaCurve& curve);

}  // namespace stereofuse
