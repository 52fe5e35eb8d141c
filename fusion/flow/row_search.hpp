#pragma once

#include <cstdint>
#include "fusion/features/brightness_ranks.hpp"

namespace stereofuse {

/// For each pixel of either picture, how far right its patch fits the other best.
struct RowShifts {
  Image<std::int16_t> forward;
  Image<std::int16_t> backward;
};

/// Tries every shift along the rows, up to `radius` either way. Unlike optical flow, which works
/// from coarse to fine, this finds a thing that is smaller than its own parallax.
RowShifts search_rows(const GreyBytes& first, const GreyBytes& second, int radius);

}  // namespace stereofuse
