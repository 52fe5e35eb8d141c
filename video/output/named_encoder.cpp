#include "video/output/named_encoder.hpp"

#include <fmt/format.h>

#include <utility>
#include <vector>

#include "core/error.hpp"
#include "video/ffmpeg/format_mapping.hpp"
#include "video/ffmpeg/versions.hpp"

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/pixdesc.h>
}

namespace stereofuse {
namespace {

const AVCodec& encoder_called(const std::string& name) {
  const AVCodec* codec = avcodec_find_encoder_by_name(name.c_str());
  if (codec == nullptr || codec->type != AVMEDIA_TYPE_VIDEO) {
    throw UsageError(
        fmt::format("`encoder` {}: this system's FFmpeg has no such video encoder; 'ffmpeg "
                    "-encoders' lists them",
                    name));
  }
  return *codec;
}

/// Those with three channels in memory, ended as FFmpeg's lists are.
std::vector<AVPixelFormat> layouts_taken_by(const AVCodec& codec) {
  const AVPixelFormat* layout = ffmpeg::pixel_formats_of(codec);
  if (layout == nullptr) {
    return {AV_PIX_FMT_YUV420P, AV_PIX_FMT_NONE};
  }
  std::vector<AVPixelFormat> layouts;
  for (; *layout != AV_PIX_FMT_NONE; ++layout) {
    const AVPixFmtDescriptor& about = *av_pix_fmt_desc_get(*layout);
    if (about.nb_components >= 3 &&
        (about.flags & (AV_PIX_FMT_FLAG_HWACCEL | AV_PIX_FMT_FLAG_FLOAT)) == 0 &&
        about.log2_chroma_w <= 1 && about.log2_chroma_h <= about.log2_chroma_w &&
        about.comp[0].depth >= 8) {
      layouts.push_back(*layout);
    }
  }
  layouts.push_back(AV_PIX_FMT_NONE);
  return layouts;
}

}  // namespace

NamedEncoder::NamedEncoder(std::string name) : name_(std::move(name)) {
  if (layouts_taken_by(encoder_called(name_)).size() == 1) {
    throw UsageError(
        fmt::format("`encoder` {}: it takes no full-colour frames from memory", name_));
  }
}

Codec NamedEncoder::codec() const {
  switch (encoder_called(name_).id) {
    case AV_CODEC_ID_H264:
      return Codec::h264;
    case AV_CODEC_ID_HEVC:
      return Codec::hevc;
    case AV_CODEC_ID_AV1:
      return Codec::av1;
    case AV_CODEC_ID_PRORES:
      return Codec::prores;
    case AV_CODEC_ID_FFV1:
      return Codec::ffv1;
    default:
      return Codec::other;
  }
}

bool NamedEncoder::fits(FileType container) const {
  // Matroska holds many more than it admits to, under their tags from AVI.
  return container == FileType::matroska ||
         avformat_query_codec(
             av_guess_format(container == FileType::mp4 ? "mp4" : "mov", nullptr, nullptr),
             encoder_called(name_).id, FF_COMPLIANCE_NORMAL) == 1;
}

int NamedEncoder::layout_for(const PixelFormat& format) const {
  return avcodec_find_best_pix_fmt_of_list(layouts_taken_by(encoder_called(name_)).data(),
                                           ffmpeg::to_ffmpeg_layout(format), 0, nullptr);
}

PixelFormat NamedEncoder::storable_format(PixelFormat wanted) const {
  wanted = stereofuse::storable_format(wanted, codec());
  const AVPixFmtDescriptor& about =
      *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(layout_for(wanted)));
  const bool is_rgb = (about.flags & AV_PIX_FMT_FLAG_RGB) != 0;
  if (is_rgb != (wanted.matrix == Matrix::rgb)) {
    wanted.matrix = is_rgb ? Matrix::rgb : wanted.is_hdr() ? Matrix::bt2020 : Matrix::bt709;
    wanted.range = is_rgb ? Range::full : Range::limited;
  }
  // Motion JPEG has no tags for these.
  if (encoder_called(name_).id == AV_CODEC_ID_MJPEG) {
    wanted.matrix = Matrix::bt601;
    wanted.range = Range::full;
  }
  wanted.depth = about.comp[0].depth;
  wanted.subsampling = about.log2_chroma_h > 0   ? Subsampling::s420
                       : about.log2_chroma_w > 0 ? Subsampling::s422
                                                 : Subsampling::s444;
  return wanted;
}

}  // namespace stereofuse
