#pragma once

#include <functional>
#include <span>

#include "core/image/frame.hpp"
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/defects/frame_figures.hpp"
#include "stereo/rig/rig.hpp"

namespace stereofuse {

/// One frame of a check: what came from the front end, and what was seen in it.
struct CheckMoment {
  const Rig& rig;
  FrameRole role;
  std::span<const Frame> frames;
  const FrameFigures& figures;
  const ColourEvidence& colour;  ///< Its close pairs are there on analysis frames.
};

/// Is shown every frame, in order, on one thread at a time.
using CheckWatcher = std::function<void(const CheckMoment&)>;

}  // namespace stereofuse
