#pragma once

#include <optional>
#include <span>

#include "core/image/frame.hpp"
#include "stereo/alignment/alignment_fit.hpp"
#include "stereo/rig/rig.hpp"

namespace stereofuse {

/// How surely view 0 of a pair is the right eye, in standard errors; negative where it is the left.
/// Nothing where the scene has too few steps in depth. `fit` has `fixed_view` as its first view.
///
/// Beside a near object each eye sees a strip of background that the other cannot: the left eye to
/// the object's left, and the right eye to its right. So a strip that has no match looks like what
/// lies on that side of it, wherever the screen is.
std::optional<double> swap_evidence(std::span<const Frame> frames, const Rig& rig,
                                    const AlignmentFit& fit, int fixed_view);

}  // namespace stereofuse
