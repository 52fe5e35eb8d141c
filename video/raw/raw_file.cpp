#include "video/raw/raw_file.hpp"

#include <fmt/format.h>
#include <libraw.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

#include "core/error.hpp"
#include "video/input/pictures/tiff_file.hpp"
#include "video/limits.hpp"
#include "video/metadata/exif.hpp"
#include "video/metadata/file_bytes.hpp"
#include "video/raw/dng_support.hpp"
#include "video/raw/libraw_tags.hpp"
#include "video/raw/quick_reader.hpp"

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

/// Where a row of `area`, which is counted in the stored picture, begins among its pixels.
std::size_t row_start(const LibRaw& reader, Rect area, int y, int samples = 1) {
  return std::size_t{reader.imgdata.sizes.raw_pitch} / 2 / samples * (area.y + y) + area.x;
}

Rect visible_area(const LibRaw& reader) {
  const libraw_image_sizes_t& sizes = reader.imgdata.sizes;
  return {sizes.left_margin, sizes.top_margin, sizes.width, sizes.height};
}

bool holds_area(const LibRaw& reader, Rect area) {
  return area.width > 0 && area.height > 0 &&
         area.x + area.width <= reader.imgdata.sizes.raw_width &&
         area.y + area.height <= reader.imgdata.sizes.raw_height;
}

/// LibRaw rescales these, and their levels with them.
bool keeps_stated_levels(const DngTags& dng) {
  return !dng.is_float && dng.compression != DngTags::Compression::lossy_jpeg;
}

/// Follows a DNG where LibRaw does not, and returns the part of the stored picture to take.
Rect follow_dng(LibRaw& reader, RawPicture& picture) {
  const DngTags& dng = *picture.dng;
  const Rect& active = dng.active_area;
  Rect area = visible_area(reader);
  // LibRaw moves an odd corner inwards.
  if (has_plain_mosaic(reader) && is_bayer(dng.filters) && holds_area(reader, active) &&
      reader.imgdata.idata.colors == 3) {
    area = active;
    picture.filters = dng.filters;
    picture.is_bayer = true;
    std::ranges::transform(dng.filters.pixels(), (picture.camera.filters = "....").begin(),
                           [](std::uint8_t colour) { return "RGB"[colour]; });
  }
  if (reader.is_fuji_rotated() == 0 && holds_area(reader, area) && area.x >= active.x &&
      area.y >= active.y) {
    picture.place = Rect{area.x - active.x, area.y - active.y, area.width, area.height};
    if (keeps_stated_levels(dng)) {
      picture.black = dng_black_level(dng, *picture.place);
      picture.camera.black = std::ranges::min(picture.black.pixels());
    }
  }
  return area;
}

int open_raw(LibRaw& reader, const std::filesystem::path& file) {
#if LIBRAW_COMPILE_CHECK_VERSION_NOTLESS(0, 21)
  return reader.open_file(file.c_str());
#else
  constexpr int largest_through_iostreams = 1;  // They are the slower way.
  return reader.open_file(file.c_str(), largest_through_iostreams);
#endif
}

void refuse_unsupported(const std::optional<DngTags>& dng, const std::filesystem::path& file) {
  if (const std::optional<std::string> obstacle = dng ? dng_obstacle(*dng) : std::nullopt) {
    throw FileError(file, *obstacle);
  }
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
    : path_(std::move(file)), reader_(std::make_unique<QuickReader>()) {
  check_regular_file(path_);
  read_tiff_tags();
  reader_->set_dataerror_handler(
      [](void* ended_early, const char* /*file*/, auto offset) {
        *static_cast<bool*>(ended_early) |= offset < 0;
      },
      &ended_early_);
  reader_->imgdata.params.use_camera_wb = 1;  // With it, a file's own matrix is preferred.
  const int status = open_raw(*reader_, path_);
  if (status != LIBRAW_SUCCESS && status != LIBRAW_TOO_BIG) {
    refuse_unsupported(dng_, path_);
    throw FileError(path_,
                    "not a known camera RAW format, or cut off; a grey image or a headerless dump "
                    "needs 'develop `cfa`'");
  }
  check(status);
  check_picture_size({reader_->imgdata.sizes.raw_width, reader_->imgdata.sizes.raw_height}, path_);
}

RawFile::~RawFile() = default;

void RawFile::read_tiff_tags() {
  if (!is_tiff_file(path_)) {
    return;
  }
  const std::vector<std::uint8_t> bytes = read_still_bytes(path_);
  try {
    const TiffDirectory main = TiffDirectory::first_in(ByteView(bytes));
    exif_ = exif_record(main);
    dng_ = read_dng_tags(main);
  } catch (const MalformedData&) {
    has_damaged_tags_ = true;
  }
}

void RawFile::check(int status) const {
  if (ended_early_ || status == LIBRAW_IO_ERROR || status == LIBRAW_DATA_ERROR) {
    throw FileError(path_, "the RAW data ends early or is damaged; was the copy cut off?");
  }
  if (status != LIBRAW_SUCCESS) {
    throw FileError(path_, fmt::format("cannot read the RAW data: {}", LibRaw::strerror(status)));
  }
}

RawPicture RawFile::unpack() {
  refuse_unsupported(dng_, path_);
  check(reader_->unpack_quickly());
  RawPicture picture = read_raw_tags(*reader_);
  picture.is_damaged |= has_damaged_tags_;
  picture.exif = exif_record(picture.camera, picture.creation_time.value_or(""));
  for (const auto directory : {&ExifRecord::main, &ExifRecord::photo, &ExifRecord::gps}) {
    for (const auto& [tag, field] : exif_.*directory) {
      (picture.exif.*directory)[tag] = field;
    }
  }
  picture.dng = dng_;
  const Rect area = dng_ ? follow_dng(*reader_, picture) : visible_area(*reader_);
  if (!has_plain_mosaic(*reader_)) {
    picture.is_bayer = false;
    return picture;
  }
  Image<std::uint16_t>& mosaic = picture.mosaic;
  mosaic = Image<std::uint16_t>(area.size());
  tbb::parallel_for(0, mosaic.height(), [&](int y) {
    std::copy_n(reader_->imgdata.rawdata.raw_image + row_start(*reader_, area, y), mosaic.width(),
                &mosaic(0, y));
  });
  return picture;
}

void RawFile::subtract_dng_black(const RawPicture& picture) {
  const libraw_rawdata_t& stored = reader_->imgdata.rawdata;
  const int samples = stored.raw_image != nullptr ? 1 : (stored.color3_image != nullptr ? 3 : 4);
  auto* const codes = static_cast<std::uint16_t*>(stored.raw_alloc);
  const bool is_given = std::ranges::min(picture.black.pixels()) != picture.camera.black;
  const Rect area = visible_area(*reader_);
  const Rect place = *picture.place;
  float max_black = 0;
  for (int y = 0; y < area.height; ++y) {
    std::uint16_t* code = codes + row_start(*reader_, area, y, samples) * samples;
    for (int n = 0; n < area.width * samples; ++n, ++code) {
      const float black = is_given
                              ? picture.black(0, 0)
                              : dng_->black.at(place.x + n / samples, place.y + y, n % samples);
      max_black = std::max(max_black, black);
      *code = static_cast<std::uint16_t>(
          std::lrint(std::clamp(static_cast<float>(*code) - black, 0.F, 65535.F)));
    }
  }
  libraw_output_params_t& settings = reader_->imgdata.params;
  settings.user_black = 0;
  std::ranges::fill(settings.user_cblack, 0);
  settings.user_sat = static_cast<int>(picture.white - max_black);
}

Image<Rgb> RawFile::interpolate(const RawPicture& picture) {
  for (int y = 0; y < picture.mosaic.height(); ++y) {
    std::copy_n(
        &picture.mosaic(0, y), picture.mosaic.width(),
        reader_->imgdata.rawdata.raw_image + row_start(*reader_, visible_area(*reader_), y));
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
  if (picture.place && keeps_stated_levels(*dng_)) {
    subtract_dng_black(picture);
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
