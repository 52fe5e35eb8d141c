#include "video/output/still_encoder.hpp"

#include <algorithm>
#include <array>

#include "core/error.hpp"
#include "video/output/encoder.hpp"
#include "video/output/stereo_jpeg.hpp"
#include "video/output/tiff_encoder.hpp"

namespace stereofuse {
namespace {

using Bytes = std::vector<std::uint8_t>;

constexpr double usual_jpeg_scale = 2;

Bytes encode(ffmpeg::Encoder encoder, const Frame& picture, const StillSpec& spec,
             AVPixelFormat layout, ffmpeg::Dictionary& options) {
  encoder.describe_pictures(picture.size(), picture.format(), layout);
  encoder.context().time_base = {1, 1};
  encoder.context().sample_aspect_ratio = {1, 1};
  encoder.open(options);
  Bytes bytes;
  const auto keep = [&](const AVPacket& packet) {
    bytes.assign(packet.data, packet.data + packet.size);
  };
  const ffmpeg::FrameHandle frame = encoder.frame_for(picture);
  if (!spec.is_srgb) {
    frame->color_primaries = AVCOL_PRI_UNSPECIFIED;
    frame->color_trc = AVCOL_TRC_UNSPECIFIED;
  }
  if (!spec.icc_profile.empty()) {
    const AVFrameSideData* const embedded = ffmpeg::allocated(
        av_frame_new_side_data(frame.get(), AV_FRAME_DATA_ICC_PROFILE, spec.icc_profile.size()));
    std::ranges::copy(spec.icc_profile, embedded->data);
  }
  encoder.encode(frame.get(), keep);
  encoder.encode(nullptr, keep);
  return bytes;
}

Bytes encode_png(const Frame& picture, const StillSpec& spec, const std::filesystem::path& name) {
  ffmpeg::Dictionary options;
  // On photographs, harder compression takes several times as long and saves a few percent.
  options.set("pred", "paeth");
  options.set("compression_level", "2");
  return encode({"png", name}, picture, spec,
                picture.format().depth > 8 ? AV_PIX_FMT_RGB48BE : AV_PIX_FMT_RGB24, options);
}

Bytes encode_jpeg(const Frame& picture, const StillSpec& spec, const std::filesystem::path& name) {
  ffmpeg::Encoder encoder("mjpeg", name);
  AVCodecContext& context = encoder.context();
  // Bit-exact also leaves out the comment that names the encoder.
  context.flags |= AV_CODEC_FLAG_QSCALE | AV_CODEC_FLAG_BITEXACT;
  context.global_quality =
      static_cast<int>(FF_QP2LAMBDA * spec.jpeg_scale.value_or(usual_jpeg_scale));
  context.qmin = 1;
  const Subsampling subsampling = picture.format().subsampling;
  ffmpeg::Dictionary options;
  return encode(std::move(encoder), picture, spec,
                subsampling == Subsampling::s420   ? AV_PIX_FMT_YUVJ420P
                : subsampling == Subsampling::s422 ? AV_PIX_FMT_YUVJ422P
                                                   : AV_PIX_FMT_YUVJ444P,
                options);
}

}  // namespace

void StillSpec::check() const {
  if (jpeg_scale && (type == FileType::png || type == FileType::tiff)) {
    throw UsageError("PNG and TIFF are lossless and have no `crf`");
  }
  if (jpeg_scale && (*jpeg_scale < 1 || *jpeg_scale > 31)) {
    throw UsageError("`crf` for JPEG runs from 1 to 31");
  }
}

Bytes encode_still(std::span<const Frame> pictures, const StillSpec& spec,
                   const std::filesystem::path& name) {
  switch (spec.type) {
    case FileType::png:
      return encode_png(pictures.front(), spec, name);
    case FileType::tiff: {
      const Frame& picture = pictures.front();
      return encode_tiff(picture.size(),
                         std::array{picture.plane(0), picture.plane(1), picture.plane(2)},
                         spec.icc_profile, name);
    }
    case FileType::jpeg:
      return encode_jpeg(pictures.front(), spec, name);
    case FileType::jps:
      return as_jps(encode_jpeg(pictures.front(), spec, name));
    case FileType::mpo: {
      std::vector<Bytes> views;
      for (const Frame& picture : pictures) {
        views.push_back(encode_jpeg(picture, spec, name));
      }
      return as_mpo(views);
    }
    default:
      throw std::invalid_argument("not a type of still");
  }
}

}  // namespace stereofuse
