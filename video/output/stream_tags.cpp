#include "video/output/stream_tags.hpp"

#include <array>
#include <cmath>
#include <cstring>

#include "video/ffmpeg/versions.hpp"

extern "C" {
#include <libavutil/mastering_display_metadata.h>
#include <libavutil/spherical.h>
#include <libavutil/stereo3d.h>
}

namespace stereofuse::ffmpeg {
namespace {

template <typename Data>
void attach(AVStream& stream, AVPacketSideDataType type, const Data& data) {
  std::memcpy(add_side_data(stream, type, sizeof data), &data, sizeof data);
}

AVStereo3D to_side_data(EyePacking::Arrangement arrangement) {
  constexpr std::array types{AV_STEREO3D_SIDEBYSIDE, AV_STEREO3D_TOPBOTTOM, AV_STEREO3D_LINES};
  return {.type = types[static_cast<int>(arrangement)]};
}

AVMasteringDisplayMetadata to_side_data(const MasteringDisplay& display) {
  const auto in_steps = [](double value, int steps) {
    return AVRational{static_cast<int>(std::lround(value * steps)), steps};
  };
  AVMasteringDisplayMetadata data{.min_luminance = in_steps(display.min_luminance, 10000),
                                  .max_luminance = in_steps(display.max_luminance, 10000),
                                  .has_primaries = 1,
                                  .has_luminance = 1};
  for (int axis = 0; axis < 2; ++axis) {
    for (int primary = 0; primary < 3; ++primary) {
      data.display_primaries[primary][axis] = in_steps(display.rgb_primaries[primary][axis], 50000);
    }
    data.white_point[axis] = in_steps(display.white_point[axis], 50000);
  }
  return data;
}

AVSphericalMapping to_side_data(const ProjectionRecord& sphere) {
  const auto angle = [&](int axis) {
    return static_cast<std::int32_t>(std::ldexp(sphere.pose[axis], 16));
  };
  const auto bound = [](double part) { return static_cast<std::uint32_t>(std::ldexp(part, 32)); };
  const bool is_whole = sphere.top + sphere.bottom + sphere.left + sphere.right == 0;
  return {.projection = is_whole ? AV_SPHERICAL_EQUIRECTANGULAR : AV_SPHERICAL_EQUIRECTANGULAR_TILE,
          .yaw = angle(0),
          .pitch = angle(1),
          .roll = angle(2),
          .bound_left = bound(sphere.left),
          .bound_top = bound(sphere.top),
          .bound_right = bound(sphere.right),
          .bound_bottom = bound(sphere.bottom)};
}

/// Matroska's display size is that of one eye, so it alone must say that an eye is stretched. The
/// coded stream keeps its pixel aspect, as TVs expect.
AVRational matroska_pixel_aspect(AVRational coded, const EyePacking& stereo) {
  if (stereo.squeeze != EyePacking::Squeeze::half) {
    return coded;
  }
  const Rational stretched = unsqueezed({coded.num, coded.den}, stereo.arrangement);
  return {stretched.numerator, stretched.denominator};
}

}  // namespace

void tag_video_stream(AVStream& stream, const PictureSpec& picture, FileType container) {
  stream.avg_frame_rate = {picture.frame_rate.numerator, picture.frame_rate.denominator};
  stream.sample_aspect_ratio = stream.codecpar->sample_aspect_ratio;
  if (stream.codecpar->codec_id == AV_CODEC_ID_HEVC && container != FileType::matroska) {
    stream.codecpar->codec_tag = MKTAG('h', 'v', 'c', '1');  // Apple's players refuse hev1.
  }
  if (picture.stereo) {
    attach(stream, AV_PKT_DATA_STEREO3D, to_side_data(picture.stereo->arrangement));
    if (container == FileType::matroska) {
      stream.sample_aspect_ratio =
          matroska_pixel_aspect(stream.sample_aspect_ratio, *picture.stereo);
      // The muxer refuses a stream whose two aspects differ.
      stream.codecpar->sample_aspect_ratio = stream.sample_aspect_ratio;
    }
  }
  if (picture.projection.kind == ProjectionRecord::Kind::equirectangular) {
    attach(stream, AV_PKT_DATA_SPHERICAL, to_side_data(picture.projection));
  }
  if (picture.mastering_display) {
    attach(stream, AV_PKT_DATA_MASTERING_DISPLAY_METADATA,
           to_side_data(*picture.mastering_display));
  }
  if (const auto& light = picture.content_light) {
    attach(stream, AV_PKT_DATA_CONTENT_LIGHT_LEVEL,
           AVContentLightMetadata{static_cast<unsigned>(light->max_content),
                                  static_cast<unsigned>(light->max_frame_average)});
  }
}

}  // namespace stereofuse::ffmpeg
