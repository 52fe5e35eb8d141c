#pragma once

#include "calibration/correction/colour_pass.hpp"
#include "pipeline/stream/front_end/cameras.hpp"

namespace stereofuse {

/// `chain` made ready for the frames of `view` in `format`. Says so where it will slow a video.
ColourPass pass_for(ColourChain chain, const View& view, const PixelFormat& format,
                    const JobControl& control);

}  // namespace stereofuse
