#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "core/image/frame.hpp"

namespace stereofuse {

/// An uncompressed TIFF of 16-bit planes: one for grey, or three for RGB. `icc_profile` may be
/// empty. Errors speak of `name`.
std::vector<std::uint8_t> encode_tiff(Size size, std::span<const Plane> planes,
                                      std::span<const std::uint8_t> icc_profile,
                                      const std::filesystem::path& name);

}  // namespace stereofuse
