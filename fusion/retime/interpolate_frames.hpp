#pragma once

#include "core/image/frame.hpp"

namespace stereofuse {

/// Draws into `target` the picture at `phase` of the way from `before` to `after`, along the
/// motion. All three have one size and format. Draws nothing and returns false where the nearer
/// frame serves: in a still scene, and where the motion cannot be followed, as across a cut.
bool interpolate_frames(const Frame& before, const Frame& after, float phase, const Frame& target);

}  // namespace stereofuse
