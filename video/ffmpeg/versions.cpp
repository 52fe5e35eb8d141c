#include "video/ffmpeg/versions.hpp"

namespace stereofuse::ffmpeg {

std::span<const AVPacketSideData> side_data_of(const AVStream& stream) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100)
  return {stream.codecpar->coded_side_data,
          static_cast<std::size_t>(stream.codecpar->nb_coded_side_data)};
#else
  return {stream.side_data, static_cast<std::size_t>(stream.nb_side_data)};
#endif
}

void* add_side_data(AVStream& stream, AVPacketSideDataType type, std::size_t bytes) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100)
  AVCodecParameters& codec = *stream.codecpar;
  return allocated(av_packet_side_data_new(&codec.coded_side_data, &codec.nb_coded_side_data, type,
                                           bytes, 0))
      ->data;
#else
  return allocated(av_stream_new_side_data(&stream, type, bytes));
#endif
}

const AVPixelFormat* pixel_formats_of(const AVCodec& encoder) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 13, 100)
  const void* list = nullptr;
  avcodec_get_supported_config(nullptr, &encoder, AV_CODEC_CONFIG_PIX_FORMAT, 0, &list, nullptr);
  return static_cast<const AVPixelFormat*>(list);
#else
  return encoder.pix_fmts;
#endif
}

AVRational bare_stream_rate([[maybe_unused]] const AVStream& stream) {
#if LIBAVFORMAT_VERSION_MAJOR >= 61
  // Such a stream is known by its time base, and is given a mean of 25.
  constexpr int bare_time_base = 1200000;
  if (stream.time_base.den == bare_time_base && stream.nb_frames == 0) {
    return stream.codecpar->framerate;
  }
#endif
  return {0, 1};
}

bool is_interlaced(const AVFrame& picture) {
#ifdef AV_FRAME_FLAG_INTERLACED
  return (picture.flags & AV_FRAME_FLAG_INTERLACED) != 0;
#else
  return picture.interlaced_frame != 0;
#endif
}

}  // namespace stereofuse::ffmpeg
