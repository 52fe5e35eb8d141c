#pragma once

#include <functional>
#include <span>

#include "calibration/balance/balance.hpp"
#include "stereo/alignment/geometry_observer.hpp"
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/render/frame_solution.hpp"
#include "stereo/rig/rig.hpp"

namespace stereofuse {

/// One frame of a match: what came from the front end, what was seen in it, and what is to be done.
struct MatchMoment {
  const Rig& rig;
  FrameRole role;
  std::span<const Frame> frames;
  std::span<const std::optional<Balance>> balances;  ///< As in a `FrameSet`.
  const GeometryEvidence& geometry;
  const ColourEvidence& colour;
  const FrameSolution& solution;
};

/// Is shown every frame, in order, on one thread at a time.
using MatchWatcher = std::function<void(const MatchMoment&)>;

}  // namespace stereofuse
