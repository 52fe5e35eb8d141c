#pragma once

#include <cstdint>

namespace stereofuse {

/// Limits on what is read, set well above real use: a 150-megapixel still fits.
constexpr int max_picture_side = 32768;
constexpr std::int64_t max_picture_pixels = 250'000'000;
constexpr int max_views = 32;

}  // namespace stereofuse
