#pragma once

#include <memory>

#include "video/input/track.hpp"

namespace stereofuse {

/// As `Track::open`, but decodes a few frames ahead on a thread of its own. The caller meets each
/// frame, its damage and any error in the same order as without it.
std::unique_ptr<FrameStream> open_reading_ahead(const Track& track, Rational frame_rate,
                                                const ReadOptions& options, DamageLog& damage);

}  // namespace stereofuse
