#pragma once

#include <cstdint>
#include <filesystem>

#include "core/image/geometry.hpp"
#include "core/view_clock.hpp"

namespace stereofuse {

/// Limits on what is read, set well above real use: a 150-megapixel still fits.
constexpr int max_picture_side = 32768;
constexpr std::int64_t max_picture_pixels = 250'000'000;

/// Throws a `FileError` for a picture past the limits.
void check_picture_size(Size size, const std::filesystem::path& file);

}  // namespace stereofuse
