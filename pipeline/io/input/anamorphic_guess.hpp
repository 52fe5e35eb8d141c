#pragma once

#include <optional>

#include "video/input/track.hpp"

namespace stereofuse {

/// For a picture whose file states no pixel aspect, beside a `partner` of another shape: the aspect
/// that gives it the partner's shape, if what both show then has clearly more like proportions than
/// with square pixels. It tells an untagged anamorphic 1440x1080 from one that is really 4:3.
std::optional<Rational> guess_anamorphic_aspect(const Frame& picture, const TimedFrame& partner);

}  // namespace stereofuse
