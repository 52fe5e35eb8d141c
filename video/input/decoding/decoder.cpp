#include "video/input/decoding/decoder.hpp"

#include <fmt/format.h>
#include <string>

#include "core/error.hpp"
#include "video/ffmpeg/errors.hpp"
#include "video/limits.hpp"

extern "C" {
#include <libavutil/opt.h>
#include <libavutil/stereo3d.h>
}

namespace stereofuse {

ffmpeg::CodecHandle open_decoder(const AVCodecParameters& parameters, int threads,
                                 const std::filesystem::path& file, std::optional<unsigned> view) {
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
  ffmpeg::Dictionary options;
  if (view) {
    options.set("view_ids", std::to_string(*view).c_str());
  }
  ffmpeg::check(avcodec_open2(decoder.get(), codec, options.address()), file, "decode it");
  return decoder;
}

std::vector<CodedView> decodable_views([[maybe_unused]] AVCodecContext& decoder) {
  std::vector<CodedView> views;
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 19, 100)
  const auto element = [&](const char* name, std::size_t index) -> std::optional<unsigned> {
    unsigned value = 0;
    const int code = av_opt_get_array(&decoder, name, AV_OPT_SEARCH_CHILDREN,
                                      static_cast<unsigned>(index), 1, AV_OPT_TYPE_UINT, &value);
    return code >= 0 ? std::optional(value) : std::nullopt;
  };
  while (const std::optional<unsigned> id = element("view_ids_available", views.size())) {
    const std::optional<unsigned> place = element("view_pos_available", views.size());
    const bool is_known = place == AV_STEREO3D_VIEW_LEFT || place == AV_STEREO3D_VIEW_RIGHT;
    views.push_back({*id, is_known ? std::optional(place == AV_STEREO3D_VIEW_LEFT) : std::nullopt});
  }
#endif
  return views;
}

}  // namespace stereofuse
