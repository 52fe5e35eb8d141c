#pragma once

#include "calibration/correction/colour_pass.hpp"
#include "fusion/local/guided_blend.hpp"
#include "pipeline/jobs/fuse/fuse.hpp"
#include "pipeline/stream/engine.hpp"

namespace stereofuse {

/// The detail view is matched to the colour view over time as in `match`. What that leaves is added
/// frame by frame, by the function that is returned. `pair` must outlive both.
OutputStage::Draw add_fuse_stages(Stages& stages, const SensorPair& pair, FuseMethod method,
                                  DetailKind kind, const ColourPass& look);

}  // namespace stereofuse
