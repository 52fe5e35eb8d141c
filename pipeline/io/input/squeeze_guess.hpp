#pragma once

#include "video/input/track.hpp"
#include "video/metadata/eye_packing.hpp"

namespace stereofuse {

/// Whether the eyes of a packed picture were squeezed to half, which its tags do not say. It weighs
/// how usual each eye's shape would be against how narrow the things in the picture look.
bool looks_squeezed(const TimedFrame& packed, EyePacking::Arrangement arrangement);

}  // namespace stereofuse
