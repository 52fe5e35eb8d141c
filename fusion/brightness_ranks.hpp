#pragma once

#include <cstdint>

#include "core/image.hpp"

namespace stereofuse {

using GreyBytes = Image<std::uint8_t>;

/// Each level, from 0 to 1, by its rank in the picture, which no exposure or tone curve changes.
/// A negative level is left out of the ranking.
GreyBytes brightness_ranks(const Image<float>& levels);

}  // namespace stereofuse
