#pragma once

#include <span>

#include "calibration/correction/colour_pass.hpp"
#include "stereo/render/frame_solution.hpp"

namespace stereofuse {

/// Draws each view into its viewport, which may have any size: sharpened, matched, warped, and then
/// through `look`.
void draw_solution(std::span<const Frame> frames, const FrameSolution& solution,
                   const ColourPass& look, std::span<const Frame> viewports);

}  // namespace stereofuse
