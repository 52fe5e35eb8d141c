#pragma once

#include "fusion/local/overlay.hpp"

namespace stereofuse {

enum class DetailKind { colour, mono };

/// The colour picture's colour and broad tones, for a detail picture that is already matched to it
/// as a whole. They are fetched along optical flow, believed only where the two pictures agree, and
/// spread from there within the detail picture's own edges. Far from any agreement a colour picture
/// keeps its matched colour, and a mono one takes that of the surfaces around.
ColourLayer blend_colour(const Overlay& overlay, DetailKind kind);

}  // namespace stereofuse
