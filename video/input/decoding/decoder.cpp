#include "video/input/decoding/decoder.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "video/ffmpeg/errors.hpp"
#include "video/limits.hpp"

namespace stereofuse {

ffmpeg::CodecHandle open_decoder(const AVCodecParameters& parameters, int threads,
                                 const std::filesystem::path& file) {
  check_picture_size({parameters.width, parameters.height}, file);
  const AVCodec* codec = avcodec_find_decoder(parameters.codec_id);
  if (codec == nullptr) {
    throw FileError(file, fmt::format("FFmpeg has no decoder for its codec ({})",
                                      avcodec_get_name(parameters.codec_id)));
  }
  ffmpeg::CodecHandle decoder = ffmpeg::new_codec_context(codec);
  ffmpeg::check(avcodec_parameters_to_context(decoder.get(), &parameters), file, "decode it");
  decoder->thread_count = threads;
  decoder->max_pixels = max_picture_pixels;
  // Otherwise a crop from the left is rounded down, and the picture comes out wider.
  decoder->flags |= AV_CODEC_FLAG_UNALIGNED;
  if (codec->id == AV_CODEC_ID_H264) {
    // Allows for all the reordering that the level permits, where the stream states none. The
    // decoder would otherwise learn it by dropping a frame.
    decoder->strict_std_compliance = FF_COMPLIANCE_STRICT;
  }
  if (codec->id == AV_CODEC_ID_HEVC || codec->id == AV_CODEC_ID_MJPEG) {
    // These two neither conceal damage nor flag it, and report it only when told to give up.
    decoder->err_recognition |= AV_EF_EXPLODE;
  }
  ffmpeg::check(avcodec_open2(decoder.get(), codec, nullptr), file, "decode it");
  return decoder;
}

}  // namespace stereofuse
