#include "video/input/recording/stream_tags.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <span>

#include "video/ffmpeg/versions.hpp"

extern "C" {
#include <libavutil/mastering_display_metadata.h>
#include <libavutil/parseutils.h>
#include <libavutil/spherical.h>
#include <libavutil/stereo3d.h>
}

namespace stereofuse {
namespace {

/// The value under `key` in the stream, the file, or any other stream: MP4 gives timecode its own.
std::optional<std::string> nearest_tag(const AVFormatContext& input, const AVStream& stream,
                                       const char* key) {
  std::optional<std::string> value = tag(stream.metadata, key);
  value = value ? value : tag(input.metadata, key);
  for (const AVStream* other : std::span(input.streams, input.nb_streams)) {
    value = value ? value : tag(other->metadata, key);
  }
  return value;
}

template <typename Data>
const Data* side_data(const AVStream& stream, AVPacketSideDataType in_stream,
                      const AVFrame& picture, AVFrameSideDataType in_picture) {
  for (const AVPacketSideData& entry : ffmpeg::side_data_of(stream)) {
    if (entry.type == in_stream && entry.size >= sizeof(Data)) {
      return reinterpret_cast<const Data*>(entry.data);
    }
  }
  const AVFrameSideData* entry = av_frame_get_side_data(&picture, in_picture);
  return entry != nullptr && entry->size >= sizeof(Data)
             ? reinterpret_cast<const Data*>(entry->data)
             : nullptr;
}

using DisplayMatrix = std::array<std::int32_t, 9>;

/// The matrix takes (x, y) to (a x + c y, b x + d y).
Orientation orientation_of(const DisplayMatrix& matrix, Provenance& provenance) {
  const double a = matrix[0];
  const double b = matrix[1];
  const double c = matrix[3];
  const double d = matrix[4];
  if (std::min(std::abs(a), std::abs(b)) > 0.01 * std::max(std::abs(a), std::abs(b))) {
    provenance.warnings.emplace_back("its rotation tag is rounded to a quarter turn");
  }
  return std::abs(b) > std::abs(a) ? Orientation{true, c < 0, b < 0}
                                   : Orientation{false, a < 0, d < 0};
}

std::optional<EyePacking> packing_of(const AVStereo3D& stereo, Provenance& provenance) {
  EyePacking packing{.right_first = (stereo.flags & AV_STEREO3D_FLAG_INVERT) != 0};
  switch (stereo.type) {
    case AV_STEREO3D_SIDEBYSIDE:
      return packing;
    case AV_STEREO3D_TOPBOTTOM:
      packing.arrangement = EyePacking::Arrangement::top_bottom;
      return packing;
    case AV_STEREO3D_LINES:
      packing.arrangement = EyePacking::Arrangement::rows;
      packing.squeeze = EyePacking::Squeeze::half;
      return packing;
    case AV_STEREO3D_FRAMESEQUENCE:
    case AV_STEREO3D_CHECKERBOARD:
    case AV_STEREO3D_SIDEBYSIDE_QUINCUNX:
    case AV_STEREO3D_COLUMNS:
      provenance.warnings.push_back(fmt::format("its 3D layout, {}, cannot be taken apart",
                                                av_stereo3d_type_name(stereo.type)));
      return std::nullopt;
    default:
      return std::nullopt;
  }
}

MasteringDisplay mastering_display_of(const AVMasteringDisplayMetadata& stated) {
  MasteringDisplay display{.min_luminance = av_q2d(stated.min_luminance),
                           .max_luminance = av_q2d(stated.max_luminance)};
  for (int axis = 0; axis < 2; ++axis) {
    display.white_point[axis] = av_q2d(stated.white_point[axis]);
    for (int primary = 0; primary < 3; ++primary) {
      display.rgb_primaries[primary][axis] = av_q2d(stated.display_primaries[primary][axis]);
    }
  }
  return display;
}

}  // namespace

std::optional<std::string> tag(const AVDictionary* tags, const char* key) {
  const AVDictionaryEntry* entry = av_dict_get(tags, key, nullptr, 0);
  return entry != nullptr ? std::optional<std::string>(entry->value) : std::nullopt;
}

std::optional<double> stated_end(const AVStream& stream) {
  if (stream.duration > 0) {
    const std::int64_t start = stream.start_time == AV_NOPTS_VALUE ? 0 : stream.start_time;
    return (static_cast<double>(start) + static_cast<double>(stream.duration)) *
           av_q2d(stream.time_base);
  }
  // Matroska's muxers leave the time of each track's end in a tag.
  std::int64_t microseconds = 0;
  if (const auto text = tag(stream.metadata, "DURATION");
      text && av_parse_time(&microseconds, text->c_str(), 1) >= 0 && microseconds > 0) {
    return static_cast<double>(microseconds) / 1e6;
  }
  return std::nullopt;
}

void read_stream_tags(const AVFormatContext& input, const AVStream& stream, const AVFrame& first,
                      ProbedTrack& probed) {
  if (const auto* matrix = side_data<DisplayMatrix>(stream, AV_PKT_DATA_DISPLAYMATRIX, first,
                                                    AV_FRAME_DATA_DISPLAYMATRIX)) {
    probed.orientation = orientation_of(*matrix, probed.provenance);
  }
  if (const auto* stereo =
          side_data<AVStereo3D>(stream, AV_PKT_DATA_STEREO3D, first, AV_FRAME_DATA_STEREO3D)) {
    probed.packing = probed.packing ? probed.packing : packing_of(*stereo, probed.provenance);
  }
  if (const auto* display =
          side_data<AVMasteringDisplayMetadata>(stream, AV_PKT_DATA_MASTERING_DISPLAY_METADATA,
                                                first, AV_FRAME_DATA_MASTERING_DISPLAY_METADATA);
      display != nullptr && display->has_primaries != 0 && display->has_luminance != 0) {
    probed.info.mastering_display = mastering_display_of(*display);
  }
  if (const auto* light = side_data<AVContentLightMetadata>(
          stream, AV_PKT_DATA_CONTENT_LIGHT_LEVEL, first, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL)) {
    probed.info.content_light = {static_cast<int>(light->MaxCLL), static_cast<int>(light->MaxFALL)};
  }
  // Only Google's first tag, which is for full spheres, has no reader of our own to overrule this.
  if (const auto* sphere = side_data<AVSphericalMapping>(stream, AV_PKT_DATA_SPHERICAL, first,
                                                         AV_FRAME_DATA_SPHERICAL);
      sphere != nullptr && sphere->projection == AV_SPHERICAL_EQUIRECTANGULAR) {
    probed.info.projection.kind = ProjectionRecord::Kind::equirectangular;
  }
  probed.info.timecode = nearest_tag(input, stream, "timecode");
  probed.info.creation_time = nearest_tag(input, stream, "creation_time");
}

}  // namespace stereofuse
