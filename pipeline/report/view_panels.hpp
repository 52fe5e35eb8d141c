#pragma once

#include <span>
#include <vector>

#include "calibration/correction/colour_pass.hpp"
#include "fusion/flow/colour_pairs.hpp"
#include "pipeline/report/gallery.hpp"
#include "stereo/render/render_plan.hpp"
#include "stereo/rig/rig.hpp"
#include "stereo/stage/frame_stage.hpp"

// The pictures of one moment of a rig's views.

namespace stereofuse::report {

/// The views as they are. `pairs` has those of each link, or is empty.
Painter capture_views(const Rig& rig, std::span<const Frame> frames,
                      const std::vector<ColourPairs>& pairs);

/// The views before and after `plan` and `look`.
Painter capture_match(const Rig& rig, const FrameState& frame, RenderPlan plan,
                      const ColourPass& look);

}  // namespace stereofuse::report
