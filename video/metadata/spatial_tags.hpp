#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "video/metadata/byte_view.hpp"
#include "video/metadata/eye_packing.hpp"
#include "video/metadata/rig_record.hpp"

// Apple's spatial videos and photos. Both readers throw `MalformedData`.

namespace stereofuse {

// What opens the `uuid` properties of a spatial photo.
constexpr std::string_view intrinsics_uuid =
    "\x22\xCC\x04\xC7\xD6\xD9\x4E\x07\x9D\x90\x4E\xB6\xEC\xBA\xF3\xA3";
constexpr std::string_view extrinsics_uuid =
    "\x43\x63\xE9\x14\x5B\x7D\x4A\xAB\x97\xAE\xBE\xA6\x98\x03\xB4\x34";
constexpr std::string_view disparity_uuid =
    "\xDE\x22\x50\x85\x36\xCB\x43\x65\x87\x43\x2F\x87\x05\xE7\xC7\x8A";

struct SpatialTags {
  RigRecord rig;
  /// How far the right eye is to be moved to the right of the left, as a part of the width.
  double parallax = 0;
  std::optional<EyePacking> packing;                      ///< Of a video.
  bool is_right_first = false;                            ///< Of a video's layers.
  std::optional<std::array<std::uint32_t, 2>> eye_items;  ///< Of a photo, left first.
};

/// From the `vexu` and `hfov` boxes of a `video_description`.
SpatialTags read_spatial_video(const ByteView& description);

/// From the beginning of a HEIF file.
SpatialTags read_spatial_photo(const ByteView& file);

}  // namespace stereofuse
