#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "core/image/frame.hpp"
#include "video/output/still_encoder.hpp"

namespace stereofuse {

/// A baseline JPEG of a picture in JPEG's `storable_format`, by libjpeg: FFmpeg's encoder writes
/// sampling factors that hardware refuses. It opens with `exif`, a TIFF structure, or if that is
/// empty with JFIF's segment. Errors speak of `name`.
std::vector<std::uint8_t> encode_jpeg(const Frame& picture, const StillSpec& spec,
                                      std::span<const std::uint8_t> exif,
                                      const std::filesystem::path& name);

}  // namespace stereofuse
