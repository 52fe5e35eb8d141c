#pragma once

#include <array>

#include "video/raw/raw_picture.hpp"

class LibRaw;

namespace stereofuse {

/// All of an unpacked file's picture but its samples.
RawPicture read_raw_tags(LibRaw& reader);

Orientation orientation_of(const LibRaw& reader);
bool is_bayer(const Image<std::uint8_t>& filters);

/// A value for each of LibRaw's colours. The fourth is a Bayer sensor's second green.
using FourColours = std::array<float, 4>;

/// The camera's balance, or failing that daylight's, with the largest gain at 1.
FourColours usual_gains(LibRaw& reader);

Rgb srgb_from_balanced(const LibRaw& reader, const FourColours& balanced);

}  // namespace stereofuse
