#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "core/image/geometry.hpp"
#include "video/metadata/byte_view.hpp"

// MP4, QuickTime and HEIF files (ISO/IEC 14496-12) are nested boxes: a length that counts itself,
// four letters, and the contents. Every function throws `MalformedData` for a length that leads
// outside.

namespace stereofuse {

/// Takes boxes off the front of `boxes` up to the first of this type, or of any if it is empty, and
/// gives its contents.
std::optional<ByteView> take_box(ByteView& boxes, std::string_view type);

/// The contents of the box at a path such as "mdia/minf", among the boxes that make up `boxes`.
std::optional<ByteView> find_box(ByteView boxes, std::string_view path);

constexpr std::size_t video_fields_bytes = 78;  ///< Of a video's description, before its boxes.

/// The boxes that describe a video track's pictures, from the contents of the `moov` box.
std::optional<ByteView> video_description(ByteView movie, std::uint32_t track_id);

/// The part of a decoded picture that a description's `clap` box says is to be shown.
std::optional<Rect> clean_aperture(const ByteView& description, Size picture);

}  // namespace stereofuse
