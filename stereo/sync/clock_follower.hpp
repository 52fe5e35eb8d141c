#pragma once

#include "core/view_clock.hpp"
#include "stereo/sync/clock_search.hpp"
#include "stereo/sync/offset_search.hpp"

namespace stereofuse {

struct FollowedClock {
  ViewClock clock;
  bool picture_overruled_audio = false;
};

/// Follows a view's clock from `anchor` through the whole take, by probes at most half a minute
/// apart, and by more where two of them disagree. Audio, if there is any, proposes, and the picture
/// decides wherever enough moves. No slip is longer than `max_slip` seconds.
FollowedClock follow_clock(const SignalPair& picture, const SignalPair* audio,
                           const OffsetObservation& anchor, double max_slip);

}  // namespace stereofuse
