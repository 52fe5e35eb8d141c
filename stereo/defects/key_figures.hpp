#pragma once

#include <optional>
#include <span>

#include "fusion/colour_pairs.hpp"
#include "stereo/alignment/alignment_fit.hpp"
#include "stereo/defects/frame_figures.hpp"

namespace stereofuse {

/// The mean CIEDE2000 of the link whose views differ most.
std::optional<double> colour_difference(std::span<const ColourPairs> links);

/// Sets the figures of vertical disparity, separation and parallax. `fit` has the left eye first.
void measure_geometry(const AlignmentFit& fit, const PictureShape& shape, FrameFigures& figures);

}  // namespace stereofuse
