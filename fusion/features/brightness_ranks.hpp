#pragma once

#include <array>
#include <cstdint>

#include "core/image/image.hpp"

namespace stereofuse {

using GreyBytes = Image<std::uint8_t>;

/// Each level, from 0 to 1, by its rank in the picture, which no exposure or tone curve changes.
/// A negative level is left out of the ranking.
GreyBytes brightness_ranks(const Image<float>& levels);

/// Both in the first's tones, stretched to fill a byte. Unlike ranks, this does not raise the noise
/// of a large flat area to the contrast of real texture.
std::array<GreyBytes, 2> in_like_tones(const Image<float>& first, const Image<float>& second);

}  // namespace stereofuse
