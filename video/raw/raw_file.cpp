#include "video/raw/raw_file.hpp"

#include <fmt/core.h>
#include <libraw.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "core/error.hpp"
#include "video/limits.hpp"
#include "video/raw/file_bytes.hpp"
#include "video/raw/libraw_tags.hpp"

namespace stereofuse {
namespace {

/// Diagonal sensors and Phase One's compressed files need steps that only LibRaw's own path has.
bool has_plain_mosaic(LibRaw& reader) {
  const libraw_image_sizes_t& sizes = reader.imgdata.sizes;
  return reader.imgdata.rawdata.raw_image != nullptr && reader.is_fuji_rotated() == 0 &&
         !std::string_view(reader.unpack_function_name()).starts_with("phase_one_load_raw_c") &&
         sizes.left_margin + sizes.width <= sizes.raw_width &&
         sizes.top_margin + sizes.height <= sizes.raw_height;
}

std::uint16_t* visible_row(const LibRaw& reader, int y) {
  const libraw_image_sizes_t& sizes = reader.imgdata.sizes;
  return reader.imgdata.rawdata.raw_image +
         std::size_t{sizes.raw_pitch} / 2 * (y + sizes.top_margin) + sizes.left_margin;
}

Frame upright_bitmap(const libraw_processed_image_t& bitmap, const Orientation& orientation) {
  const Frame stored({bitmap.width, bitmap.height}, PixelFormat::srgb(8));
  const std::uint8_t* pixel = bitmap.data;
  for (int y = 0; y < bitmap.height; ++y) {
    for (int x = 0; x < bitmap.width; ++x, pixel += bitmap.colors) {
      for (int c = 0; c < 3; ++c) {
        stored.plane(c).row<std::uint8_t>(y)[x] = pixel[c % bitmap.colors];
      }
    }
  }
  Frame upright(orientation.applied_to(stored.size()), stored.format());
  orient_frame(stored, orientation, upright);
  return upright;
}

}  // namespace

RawFile::RawFile(std::filesystem::path file)
    : path_(std::move(file)), reader_(std::make_unique<LibRaw>(LIBRAW_OPIONS_NO_MEMERR_CALLBACK)) {
  check_regular_file(path_);
  reader_->set_dataerror_handler([](void* ended_early, const char* /*file*/,
                                    int offset) { *static_cast<bool*>(ended_early) |= offset < 0; },
                                 &ended_early_);
  reader_->imgdata.params.use_camera_wb = 1;    // With it, a file's own matrix is preferred.
  constexpr int largest_through_iostreams = 1;  // They are the slower way.
  const int status = reader_->open_file(path_.c_str(), largest_through_iostreams);
  if (status != LIBRAW_SUCCESS && status != LIBRAW_TOO_BIG) {
    throw FileError(path_,
                    "not a known camera RAW format, or cut off; a grey image or a headerless dump "
                    "needs 'develop `cfa`'");
  }
  check(status);
  check_picture_size({reader_->imgdata.sizes.raw_width, reader_->imgdata.sizes.raw_height}, path_);
}

RawFile::~RawFile() = default;

void RawFile::check(int status) const {
  if (ended_early_ || status == LIBRAW_IO_ERROR || status == LIBRAW_DATA_ERROR) {
    throw FileError(path_, "the RAW data ends early or is damaged; was the copy cut off?");
  }
  if (status != LIBRAW_SUCCESS) {
    throw FileError(path_, fmt::format("cannot read the RAW data: {}", LibRaw::strerror(status)));
  }
}

RawPicture RawFile::unpack() {
  check(reader_->unpack());
  RawPicture picture = read_raw_tags(*reader_);
  if (!has_plain_mosaic(*reader_)) {
    picture.is_bayer = false;
    return picture;
  }
  Image<std::uint16_t>& mosaic = picture.mosaic;
  mosaic = Image<std::uint16_t>({reader_->imgdata.sizes.width, reader_->imgdata.sizes.height});
  for (int y = 0; y < mosaic.height(); ++y) {
    std::copy_n(visible_row(*reader_, y), mosaic.width(), &mosaic(0, y));
  }
  return picture;
}

Image<Rgb> RawFile::interpolate(const RawPicture& picture) {
  for (int y = 0; y < picture.mosaic.height(); ++y) {
    std::copy_n(&picture.mosaic(0, y), picture.mosaic.width(), visible_row(*reader_, y));
  }
  libraw_output_params_t& settings = reader_->imgdata.params;
  const float black = std::ranges::min(picture.black.pixels());
  if (black != picture.camera.black) {
    settings.user_black = static_cast<int>(black);
    std::ranges::fill(settings.user_cblack, 0);
  }
  if (picture.white != picture.camera.white) {
    settings.user_sat = static_cast<int>(picture.white - black);
  }
  // Interpolation wants balanced channels. No gain is above 1, so nothing clips.
  const FourColours gains = usual_gains(*reader_);
  std::ranges::copy(gains, settings.user_mul);
  settings.use_camera_wb = 0;
  settings.highlight = 1;
  settings.adjust_maximum_thr = 0;
  settings.output_color = 0;
  settings.user_flip = 0;
  settings.use_fuji_rotate = reader_->is_fuji_rotated();
  const int colours = reader_->imgdata.idata.colors;
  check(reader_->dcraw_process());

  constexpr float full_scale = 65535;
  const float first_to_clip = full_scale * std::ranges::min(gains);
  const auto light_of = [&](const std::uint16_t* codes) {
    FourColours values{};
    for (int c = 0; c < 4; ++c) {
      const auto code = static_cast<float>(codes[colours == 1 ? 0 : c]);
      values[c] =
          colours == 4 ? std::min(code / first_to_clip, 1.F) : code / (full_scale * gains[c]);
    }
    return colours == 4 ? srgb_from_balanced(*reader_, values)
                        : Rgb{values[0], values[1], values[2]};
  };
  Image<Rgb> light({reader_->imgdata.sizes.width, reader_->imgdata.sizes.height});
  tbb::parallel_for(std::size_t{0}, light.pixels().size(), [&](std::size_t i) {
    light.pixels()[i] = light_of(reader_->imgdata.image[i]);
  });
  return light;
}

Preview RawFile::preview() {
  const int status = reader_->unpack_thumb();
  if (status != LIBRAW_NO_THUMBNAIL && status != LIBRAW_UNSUPPORTED_THUMBNAIL) {
    check(status);
  }
  const std::unique_ptr<libraw_processed_image_t, decltype(&LibRaw::dcraw_clear_mem)> stored(
      reader_->dcraw_make_mem_thumb(), LibRaw::dcraw_clear_mem);
  if (stored && stored->type == LIBRAW_IMAGE_JPEG) {
    return JpegBytes(stored->data, stored->data + stored->data_size);
  }
  const std::int64_t samples =
      stored ? Size{stored->width, stored->height}.area() * stored->colors : 0;
  if (samples == 0 || samples > stored->data_size) {
    throw FileError(path_, "it holds no preview that can be read");
  }
  return upright_bitmap(*stored, orientation_of(*reader_));
}

}  // namespace stereofuse
