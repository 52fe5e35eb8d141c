#pragma once

#include "calibration/correction/correction.hpp"
#include "core/image/frame.hpp"

namespace stereofuse {

/// Corrects `source` into `target`, which has its size and format and may be the same frame.
///
/// Works on the planes as they are. Pixels that share chroma are looked up at their darkest and
/// brightest luma only, and the rest lie on the line between. In 4:2:0, such a block and the one
/// below it share a look-up where they are nearly alike. Rounding is dithered, so that a change of
/// less than a code is kept on average and a smooth sky does not band.
void apply_correction(const Correction& correction, const Frame& source, const Frame& target);

}  // namespace stereofuse
