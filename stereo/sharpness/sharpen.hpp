#pragma once

#include "core/image/frame.hpp"

namespace stereofuse {

/// A copy with a Gaussian blur of sigma `blur` pixels undone, as far as it can be. No pixel leaves
/// the range of its neighbours, so edges get no halo, and detail that is no larger than the noise
/// of the picture's plainest parts is left as it is.
Frame sharpened(const Frame& frame, float blur);

}  // namespace stereofuse
