#include "video/input/pictures/heif_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/error.hpp"
#include "core/text/phrases.hpp"
#include "video/ffmpeg/errors.hpp"
#include "video/ffmpeg/format_mapping.hpp"
#include "video/limits.hpp"
#include "video/metadata/exif.hpp"
#include "video/metadata/file_bytes.hpp"

namespace stereofuse {
namespace {

constexpr std::size_t max_heif_metadata_bytes = 4 << 20;

heif_context* new_heif_context() {
  // It loads the decoders that are plug-ins, once for the life of the process.
  [[maybe_unused]] static const heif_error started = heif_init(nullptr);
  return ffmpeg::allocated(heif_context_alloc());
}

void take_heif_colour(const heif_image_handle* handle, const heif_image* image, AVFrame& picture) {
  // A picture made of tiles may have its profile only on those.
  if (const std::size_t size = heif_image_get_raw_color_profile_size(image); size > 0) {
    heif_image_get_raw_color_profile(
        image,
        ffmpeg::allocated(av_frame_new_side_data(&picture, AV_FRAME_DATA_ICC_PROFILE, size))->data);
  } else if (heif_color_profile_nclx* tags = nullptr;
             heif_image_handle_get_nclx_color_profile(handle, &tags).code == heif_error_Ok) {
    // Both libraries use the codes of H.273.
    picture.color_primaries = static_cast<AVColorPrimaries>(tags->color_primaries);
    picture.color_trc = static_cast<AVColorTransferCharacteristic>(tags->transfer_characteristics);
    heif_nclx_color_profile_free(tags);
  }
}

}  // namespace

bool is_heif_file(const std::filesystem::path& file) {
  constexpr std::array brands{"ftypheic", "ftypheix", "ftypmif1", "ftypavif"};
  const std::vector<std::uint8_t> start = read_file_part(file, 4, 8);
  return std::ranges::any_of(brands,
                             [&](const char* brand) { return ByteView(start).starts_with(brand); });
}

HeifFile::HeifFile(std::filesystem::path file)
    : path_(std::move(file)), context_(new_heif_context(), heif_context_free) {
  check(heif_context_read_from_file(context_.get(), path_.c_str(), nullptr));
  try {
    spatial_ = read_spatial_photo(ByteView(read_file_part(path_, 0, max_heif_metadata_bytes)));
  } catch (const MalformedData&) {
    spatial_ = {};
  }
}

void HeifFile::check(const heif_error& error) const {
  if (error.code == heif_error_Ok) {
    return;
  }
  const bool is_unsupported = error.code == heif_error_Unsupported_feature ||
                              error.subcode == heif_suberror_Unsupported_codec;
  throw FileError(
      path_, fmt::format("this HEIF picture {} ({})",
                         is_unsupported ? "needs a decoder or a feature that libheif lacks here"
                                        : "is damaged or cut off",
                         trimmed(error.message)));
}

HeifFile::ItemHandle HeifFile::handle_of(std::uint32_t item) const {
  heif_image_handle* handle = nullptr;
  check(heif_context_get_image_handle(context_.get(), item, &handle));
  return {handle, heif_image_handle_release};
}

std::vector<std::uint32_t> HeifFile::items() const {
  if (spatial_.eye_items) {
    return {spatial_.eye_items->begin(), spatial_.eye_items->end()};
  }
  heif_item_id main = 0;
  check(heif_context_get_primary_image_ID(context_.get(), &main));
  return {main};
}

ExifRecord HeifFile::exif(std::uint32_t item) const {
  const ItemHandle handle = handle_of(item);
  heif_item_id block = 0;
  if (heif_image_handle_get_list_of_metadata_block_IDs(handle.get(), "Exif", &block, 1) == 0) {
    return {};
  }
  std::vector<std::uint8_t> bytes(heif_image_handle_get_metadata_size(handle.get(), block));
  check(heif_image_handle_get_metadata(handle.get(), block, bytes.data()));
  try {
    const ByteView data(bytes);  // It opens with the offset of the TIFF header.
    return exif_record(TiffDirectory::first_in(data.from(4).from(data.u32(0))));
  } catch (const MalformedData&) {
    return {};
  }
}

ffmpeg::FrameHandle HeifFile::decode(std::uint32_t item) const {
  const ItemHandle handle = handle_of(item);
  check_picture_size(
      {heif_image_handle_get_width(handle.get()), heif_image_handle_get_height(handle.get())},
      path_);
  heif_image* decoded = nullptr;
  check(heif_decode_image(handle.get(), &decoded, heif_colorspace_RGB, heif_chroma_444, nullptr));
  const std::unique_ptr<heif_image, decltype(&heif_image_release)> image(decoded,
                                                                         heif_image_release);

  const PixelFormat format =
      PixelFormat::srgb(heif_image_get_bits_per_pixel_range(decoded, heif_channel_R));
  ffmpeg::FrameHandle picture = ffmpeg::new_frame();
  picture->width = heif_image_get_width(decoded, heif_channel_R);
  picture->height = heif_image_get_height(decoded, heif_channel_R);
  picture->format = ffmpeg::to_ffmpeg_layout(format);
  ffmpeg::check(av_frame_get_buffer(picture.get(), 0), path_, "hold its picture");
  for (int c = 0; const heif_channel channel : {heif_channel_R, heif_channel_G, heif_channel_B}) {
    int stride = 0;
    const std::uint8_t* rows = heif_image_get_plane_readonly(decoded, channel, &stride);
    const int plane = ffmpeg::plane_order(format)[c++];
    for (std::ptrdiff_t y = 0; y < picture->height; ++y) {
      std::copy_n(rows + y * stride, picture->width * format.bytes_per_sample(),
                  picture->data[plane] + y * picture->linesize[plane]);
    }
  }
  take_heif_colour(handle.get(), decoded, *picture);
  return picture;
}

}  // namespace stereofuse
