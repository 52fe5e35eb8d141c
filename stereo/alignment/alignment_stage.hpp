#pragma once

#include "stereo/alignment/pair_warp.hpp"
#include "stereo/stage/findings.hpp"

namespace stereofuse {

void add_stages(Stages& stages, const AlignmentOptions& options, const StageContext& context);

}  // namespace stereofuse
