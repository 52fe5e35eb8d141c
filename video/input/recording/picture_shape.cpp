#include "video/input/recording/picture_shape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "video/ffmpeg/input_file.hpp"
#include "video/input/framing.hpp"
#include "video/input/recording/stream_tags.hpp"
#include "video/metadata/file_bytes.hpp"
#include "video/metadata/iso_boxes.hpp"
#include "video/metadata/layout_note.hpp"
#include "video/metadata/matroska_tags.hpp"
#include "video/metadata/spherical_tags.hpp"

namespace stereofuse {
namespace {

using ffmpeg::is_matroska;

struct ContainerGeometry {
  std::optional<Rect> aperture;
  ProjectionRecord projection;
};

ContainerGeometry stated_geometry(const std::filesystem::path& file, const AVFormatContext& input,
                                  const AVStream& stream, const ByteView& description, Size size) {
  ContainerGeometry stated;
  try {
    if (is_matroska(input)) {
      const auto before = static_cast<int>(std::count_if(
          input.streams, input.streams + stream.index,
          [](const AVStream* other) { return other->codecpar->codec_type == AVMEDIA_TYPE_VIDEO; }));
      const std::vector<std::uint8_t> head = read_file_part(file, 0, 1 << 20);
      stated.aperture = matroska_crop(ByteView(head), before, size);
      stated.projection = matroska_projection(ByteView(head), before);
    } else {
      stated.aperture = clean_aperture(description, size);
      stated.projection = read_projection_boxes(description);
    }
  } catch (const MalformedData&) {
    return stated;
  }
  return stated;
}

/// Gives up a pixel on both sides where the corner would lie between two chroma samples.
Rect on_chroma_grid(Rect part, Size block) {
  const int x = part.width > 2 ? part.x % block.width : -(part.x % block.width);
  const int y = part.height > 2 ? part.y % block.height : -(part.y % block.height);
  return {part.x + x, part.y + y, part.width - 2 * std::max(x, 0),
          part.height - 2 * std::max(y, 0)};
}

/// Matroska's display size is one eye's, so FFmpeg gives a squeezed eye's stretch as the whole
/// picture's pixel aspect.
bool display_size_unsqueezes(const ProbedTrack& probed, Rational coded_aspect) {
  const Rational stretched = unsqueezed(coded_aspect, probed.packing->arrangement);
  return std::abs(probed.first.pixel_aspect.value() / stretched.value() - 1) < 0.01;
}

void take_layout_note(const AVFormatContext& input, ProbedTrack& probed) {
  const std::optional<LayoutNote> note =
      LayoutNote::parse(tag(input.metadata, "comment").value_or(""));
  if (!note || note->size != probed.first.frame.size()) {
    return;
  }
  probed.packing = probed.packing.value_or(EyePacking{note->arrangement});
  if (probed.packing->arrangement == note->arrangement) {
    probed.eye_pixel_aspect = note->eye_pixel_aspect;
  }
}

}  // namespace

TimedFrame StatedShape::applied_to(TimedFrame picture) const {
  if (picture.frame.size() == decoded_size) {
    if (aperture) {
      picture.frame =
          picture.frame.window(on_chroma_grid(*aperture, picture.frame.format().block(1)));
    }
    picture.pixel_aspect = pixel_aspect.value_or(picture.pixel_aspect);
  }
  return picture;
}

StatedShape settle_picture_shape(const std::filesystem::path& file, const AVFormatContext& input,
                                 const AVStream& stream, const ByteView& description,
                                 std::optional<Rational> coded_aspect, ProbedTrack& probed) {
  const Size size = probed.first.frame.size();
  ContainerGeometry stated = stated_geometry(file, input, stream, description, size);
  StatedShape shape{size, stated.aperture};
  if (stated.projection.kind != ProjectionRecord::Kind::flat) {
    probed.info.projection = std::move(stated.projection);
  }
  if (is_matroska(input) && shape.aperture) {
    shape.pixel_aspect = coded_aspect;  // Muxers differ on whether the display size is cropped.
  }
  if (const Rational coded = coded_aspect.value_or(Rational{});
      is_matroska(input) && probed.packing && display_size_unsqueezes(probed, coded)) {
    shape.pixel_aspect = coded;
    // Some muxers give every video the whole picture's display size, even two full 16:9 eyes.
    constexpr double widest_screen = 2.9;
    if (display_aspect(size, coded) < widest_screen) {
      probed.packing->squeeze = EyePacking::Squeeze::half;
    }
  }
  probed.first = shape.applied_to(std::move(probed.first));
  if (const Size kept = probed.first.frame.size(); kept != size) {
    probed.provenance.steps.push_back(
        fmt::format("cropped from {}x{} to its clean aperture", size.width, size.height));
  }
  take_layout_note(input, probed);
  return shape;
}

}  // namespace stereofuse
