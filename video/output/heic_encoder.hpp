#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "core/image/frame.hpp"
#include "video/output/still_encoder.hpp"

namespace stereofuse {

/// A HEIC file of one picture, or a spatial photo of two, which libheif cannot write. `exif` is a
/// TIFF structure for the first, or empty. Errors speak of `name`.
std::vector<std::uint8_t> encode_heic(std::span<const Frame> pictures, const StillSpec& spec,
                                      std::span<const std::uint8_t> exif,
                                      const std::filesystem::path& name);

}  // namespace stereofuse
