#pragma once

#include <filesystem>
#include <optional>

#include "video/input/probed_track.hpp"
#include "video/metadata/byte_view.hpp"

struct AVFormatContext;
struct AVStream;

namespace stereofuse {

/// What a container says of its pictures' shape that FFmpeg does not apply.
struct StatedShape {
  Size decoded_size;  ///< Pictures of any other size are left alone.
  std::optional<Rect> aperture;
  std::optional<Rational> pixel_aspect;

  [[nodiscard]] TimedFrame applied_to(TimedFrame picture) const;
};

/// Reads a stream's clean aperture, its projection and how its eyes are packed, and applies them to
/// `probed`, which has its first picture and its other tags. `coded_aspect` is the codec's own word
/// on its pixels, and `description` the stream's `video_description`, or empty.
StatedShape settle_picture_shape(const std::filesystem::path& file, const AVFormatContext& input,
                                 const AVStream& stream, const ByteView& description,
                                 std::optional<Rational> coded_aspect, ProbedTrack& probed);

}  // namespace stereofuse
