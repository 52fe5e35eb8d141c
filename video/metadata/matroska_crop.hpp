#pragma once

#include <optional>

#include "core/image/geometry.hpp"
#include "video/metadata/byte_view.hpp"

namespace stereofuse {

/// What the PixelCrop elements of a Matroska file's video track leave of a decoded picture. `head`
/// is the file's beginning, and the video tracks count from 0. Throws `MalformedData`.
std::optional<Rect> matroska_crop(const ByteView& head, int video_track, Size picture);

}  // namespace stereofuse
