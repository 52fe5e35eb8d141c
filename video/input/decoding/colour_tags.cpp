#include "video/input/decoding/colour_tags.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "video/ffmpeg/format_mapping.hpp"

extern "C" {
#include <libavutil/pixdesc.h>
}

namespace stereofuse {
namespace {

const AVPixFmtDescriptor& layout_of(const AVFrame& picture) {
  return *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(picture.format));
}

bool is_rgb(const AVFrame& picture) {
  return (layout_of(picture).flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) != 0;
}

bool is_grey(const AVFrame& picture) {
  return !is_rgb(picture) && layout_of(picture).nb_components <= 2;
}

/// FFmpeg has no name for a code that the standards leave free, and calls some "reserved".
bool is_meaningful(const char* name) {
  return name != nullptr && std::string_view(name) != "unknown" &&
         std::string_view(name) != "reserved";
}

Transfer transfer_of(const AVFrame& picture, PictureKind kind, Provenance& provenance) {
  if (const auto tagged = ffmpeg::from_ffmpeg(picture.color_trc)) {
    return *tagged;
  }
  if ((layout_of(picture).flags & AV_PIX_FMT_FLAG_FLOAT) != 0) {
    provenance.guesses.emplace_back("linear light");
    return Transfer::linear;
  }
  if (const char* name = av_color_transfer_name(picture.color_trc); is_meaningful(name)) {
    provenance.warnings.push_back(fmt::format("its transfer, {}, is read as ordinary SDR", name));
  } else if (kind == PictureKind::video) {
    provenance.guesses.emplace_back("SDR");
  }
  return kind == PictureKind::still ? Transfer::srgb : Transfer::bt709;
}

Primaries primaries_of(const AVFrame& picture, bool is_hdr, Provenance& provenance) {
  if (const auto tagged = ffmpeg::from_ffmpeg(picture.color_primaries)) {
    return *tagged;
  }
  if (const char* name = av_color_primaries_name(picture.color_primaries); is_meaningful(name)) {
    provenance.warnings.push_back(fmt::format("its primaries, {}, are not converted", name));
  } else if (is_hdr) {
    provenance.guesses.emplace_back("BT.2020 primaries");
    return Primaries::bt2020;
  }
  return Primaries::unspecified;
}

Matrix matrix_of(const AVFrame& picture, Primaries primaries, const std::filesystem::path& file,
                 Provenance& provenance) {
  if (is_grey(picture)) {
    return Matrix::bt709;
  }
  const std::optional<Matrix> tagged = ffmpeg::from_ffmpeg(picture.colorspace);
  if (tagged && *tagged != Matrix::rgb) {
    return *tagged;
  }
  if (const char* name = av_color_space_name(picture.colorspace); !tagged && is_meaningful(name)) {
    throw FileError(file, fmt::format("its colour matrix, {}, cannot be converted; if the tag is "
                                      "wrong, give --input-matrix",
                                      name));
  }
  if (primaries == Primaries::bt2020) {
    provenance.guesses.emplace_back("the BT.2020 matrix");
    return Matrix::bt2020;
  }
  const bool high_definition = picture.width >= 1280 || picture.height > 576;
  provenance.guesses.emplace_back(high_definition ? "the BT.709 matrix" : "the BT.601 matrix");
  return high_definition ? Matrix::bt709 : Matrix::bt601;
}

Range range_of(const AVFrame& picture, Provenance& provenance) {
  // Decoders of RGB pass on a container's tag that was meant for Y'CbCr.
  if (is_rgb(picture) || std::string_view(layout_of(picture).name).starts_with("yuvj")) {
    return Range::full;
  }
  if (const auto tagged = ffmpeg::from_ffmpeg(picture.color_range)) {
    return *tagged;
  }
  if (is_grey(picture)) {
    return Range::full;
  }
  provenance.guesses.emplace_back("limited range");
  return Range::limited;
}

}  // namespace

PixelFormat read_colour_tags(const AVFrame& picture, PictureKind kind,
                             const ColourOverrides& overrides, const std::filesystem::path& file,
                             Provenance& provenance) {
  PixelFormat format;
  format.transfer =
      overrides.transfer ? *overrides.transfer : transfer_of(picture, kind, provenance);
  format.primaries = primaries_of(picture, format.is_hdr(), provenance);
  if (is_rgb(picture)) {
    format.matrix = Matrix::rgb;
  } else {
    format.matrix = overrides.matrix ? *overrides.matrix
                                     : matrix_of(picture, format.primaries, file, provenance);
  }
  format.primaries = overrides.primaries.value_or(format.primaries);
  format.range = overrides.range ? *overrides.range : range_of(picture, provenance);
  format.siting = ffmpeg::from_ffmpeg(picture.chroma_location).value_or(ChromaSiting::left);
  return format;
}

}  // namespace stereofuse
