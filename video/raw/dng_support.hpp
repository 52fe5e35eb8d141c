#pragma once

#include <optional>
#include <string>

#include "video/metadata/dng_tags.hpp"

namespace stereofuse {

/// Why the installed LibRaw would fail on a DNG or develop it wrongly, and what to do about it.
std::optional<std::string> dng_obstacle(const DngTags& dng);

/// One period of the black level of a picture at `place` in the active area.
Image<float> dng_black_level(const DngTags& dng, Rect place);

}  // namespace stereofuse
