#include "video/input/decoding/planar_layout.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "video/ffmpeg/errors.hpp"
#include "video/ffmpeg/format_mapping.hpp"

extern "C" {
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
}

namespace stereofuse {
namespace {

bool has_flag(const AVPixFmtDescriptor& layout, std::uint64_t flag) {
  return (layout.flags & flag) != 0;
}

bool is_grey(const AVPixFmtDescriptor& layout) {
  return layout.nb_components <= 2 && !has_flag(layout, AV_PIX_FMT_FLAG_PAL);
}

/// The least subsampling that loses nothing.
Subsampling subsampling_for(const AVPixFmtDescriptor& layout) {
  if (is_grey(layout) || (layout.log2_chroma_w > 0 && layout.log2_chroma_h > 0)) {
    return Subsampling::s420;
  }
  return layout.log2_chroma_w > 0 ? Subsampling::s422 : Subsampling::s444;
}

/// Whether each component has a plane of its own, stored top down as a `Frame` in `format` does.
bool can_be_adopted(const AVFrame& picture, const AVPixFmtDescriptor& layout,
                    const PixelFormat& format) {
  const bool foreign_order = format.depth > 8 && has_flag(layout, AV_PIX_FMT_FLAG_BE) !=
                                                     (std::endian::native == std::endian::big);
  const bool same_blocks = is_grey(layout) || format.block(1) == Size{1 << layout.log2_chroma_w,
                                                                      1 << layout.log2_chroma_h};
  const auto is_plain = [&](const AVComponentDescriptor& component) {
    return component.step == format.bytes_per_sample() && component.depth == format.depth &&
           component.shift == 0 && picture.linesize[component.plane] > 0;
  };
  return !foreign_order && same_blocks &&
         !has_flag(layout, AV_PIX_FMT_FLAG_PAL | AV_PIX_FMT_FLAG_BAYER) &&
         std::all_of(layout.comp, layout.comp + (is_grey(layout) ? 1 : 3), is_plain);
}

}  // namespace

PlanarLayout::Repacker::Repacker() : scaler_(nullptr, sws_freeContext) {}

void PlanarLayout::Repacker::run(const AVFrame& from, const AVFrame& to,
                                 const std::filesystem::path& file) {
  if (const std::array shape{from.width, from.height, from.format}; shape != set_up_for_) {
    const auto& layout = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(from.format));
    // swscale takes these for full range whatever it is told, and must find both sides alike.
    const bool full_range = is_grey(layout) || std::string_view(layout.name).starts_with("yuvj");
    scaler_.reset(ffmpeg::allocated(sws_alloc_context()));
    for (const auto& [name, value] : std::initializer_list<std::pair<const char*, int>>{
             {"srcw", from.width},
             {"srch", from.height},
             {"src_format", from.format},
             {"dstw", from.width},
             {"dsth", from.height},
             {"dst_format", to.format},
             {"src_range", full_range},
             {"dst_range", full_range},
             {"sws_flags",
              SWS_BICUBIC | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP}}) {
      av_opt_set_int(scaler_.get(), name, value, 0);
    }
    if (from.chroma_location == AVCHROMA_LOC_LEFT || from.chroma_location == AVCHROMA_LOC_TOPLEFT) {
      // As in DV's 4:1:1. swscale takes chroma to be centred unless it is told.
      av_opt_set_int(scaler_.get(), "src_h_chr_pos", 0, 0);
      av_opt_set_int(scaler_.get(), "dst_h_chr_pos", 0, 0);
    }
    ffmpeg::check(sws_init_context(scaler_.get(), nullptr, nullptr), file, "unpack its pixels");
    set_up_for_ = shape;
  }
  ffmpeg::check(
      sws_scale(scaler_.get(), from.data, from.linesize, 0, from.height, to.data, to.linesize),
      file, "unpack its pixels");
}

Frame PlanarLayout::adopt(ffmpeg::FrameHandle picture, PixelFormat colour,
                          const std::filesystem::path& file) {
  const auto& layout = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(picture->format));
  colour.depth = std::clamp(layout.comp[0].depth, 8, 16);
  colour.subsampling = subsampling_for(layout);
  Frame frame;
  if (can_be_adopted(*picture, layout, colour)) {
    std::array<Plane, 3> planes;
    for (int c = 0; c < 3; ++c) {
      const int p = layout.comp[c].plane;
      planes[c] = {reinterpret_cast<std::byte*>(picture->data[p]), picture->linesize[p]};
    }
    const Size size{picture->width, picture->height};
    frame = Frame(size, colour, planes, std::shared_ptr<AVFrame>(std::move(picture)));
  } else if (is_grey(layout)) {
    colour.depth = 8 * colour.bytes_per_sample();
    frame =
        repacked(*picture, colour, colour.depth > 8 ? AV_PIX_FMT_GRAY16 : AV_PIX_FMT_GRAY8, file);
  } else {
    frame = repacked(*picture, colour, ffmpeg::to_ffmpeg_layout(colour), file);
  }
  return is_grey(layout) ? with_neutral_chroma(frame) : std::move(frame);
}

Frame PlanarLayout::repacked(const AVFrame& picture, const PixelFormat& format,
                             AVPixelFormat layout, const std::filesystem::path& file) {
  Frame frame = recycler_.take({picture.width, picture.height}, format);
  AVFrame planes{};
  planes.format = layout;
  for (int p = 0; p < 3; ++p) {
    const int place = ffmpeg::plane_order(format)[p];
    planes.data[place] = frame.plane(p).row<std::uint8_t>(0);
    planes.linesize[place] = static_cast<int>(frame.plane(p).stride);
  }
  if (picture.format != AV_PIX_FMT_PAL8) {
    to_planes_.run(picture, planes, file);
    return frame;
  }
  // swscale looks a palette up exactly only on the way to packed RGB.
  const ffmpeg::FrameHandle packed = ffmpeg::new_frame();
  packed->format = AV_PIX_FMT_RGB24;
  packed->width = picture.width;
  packed->height = picture.height;
  ffmpeg::check(av_frame_get_buffer(packed.get(), 0), file, "unpack its pixels");
  from_palette_.run(picture, *packed, file);
  to_planes_.run(*packed, planes, file);
  return frame;
}

Frame PlanarLayout::with_neutral_chroma(const Frame& grey) {
  if (neutral_.size() != grey.size() || neutral_.format() != grey.format()) {
    neutral_ = Frame(grey.size(), grey.format());
    const Plane& chroma = neutral_.plane(1);
    const std::ptrdiff_t bytes = chroma.stride * neutral_.plane_size(1).height;
    if (grey.format().depth > 8) {
      std::fill_n(chroma.row<std::uint16_t>(0), bytes / 2, 1 << (grey.format().depth - 1));
    } else {
      std::fill_n(chroma.row<std::uint8_t>(0), bytes, 128);
    }
  }
  return {grey.size(),
          grey.format(),
          {grey.plane(0), neutral_.plane(1), neutral_.plane(1)},
          std::make_shared<std::array<std::shared_ptr<void>, 2>>(
              std::array{grey.owner(), neutral_.owner()})};
}

}  // namespace stereofuse
