#include "video/output/jpeg_encoder.hpp"

// jpeglib.h needs this first.
#include <cstdio>
//
#include <fmt/format.h>
#include <jpeglib.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <memory>
#include <new>

#include "core/error.hpp"

namespace stereofuse {
namespace {

/// Collects what libjpeg writes.
struct JpegDestination : jpeg_destination_mgr {
  std::vector<std::uint8_t> bytes;

  JpegDestination()
      : jpeg_destination_mgr{nullptr, 0, [](j_compress_ptr jpeg) { grow(jpeg); }, grow,
                             [](j_compress_ptr) {}} {}

  static boolean grow(j_compress_ptr jpeg) {
    constexpr std::size_t step = 1 << 16;
    auto& self = static_cast<JpegDestination&>(*jpeg->dest);
    self.bytes.resize(self.bytes.size() + step);
    self.next_output_byte = &self.bytes[self.bytes.size() - step];
    self.free_in_buffer = step;
    return TRUE;
  }
};

/// libjpeg averages each block's chroma, which gives these repeated samples back exactly.
void write_jpeg_rows(const Frame& picture, jpeg_compress_struct& jpeg) {
  const auto [width, height] = picture.size();
  std::vector<JSAMPLE> row(std::size_t{3} * width);
  for (int y = 0; y < height; ++y) {
    for (int c = 0; c < 3; ++c) {
      const Size block = picture.format().block(c);
      const auto* samples = picture.plane(c).row<std::uint8_t>(y / block.height);
      for (int x = 0; x < width; ++x) {
        row[3 * x + c] = samples[x >> (block.width - 1)];
      }
    }
    JSAMPROW rows = row.data();
    jpeg_write_scanlines(&jpeg, &rows, 1);
  }
}

}  // namespace

std::vector<std::uint8_t> encode_jpeg(const Frame& picture, const StillSpec& spec,
                                      std::span<const std::uint8_t> exif,
                                      const std::filesystem::path& name) {
  constexpr double usual_scale = 2;
  constexpr double percent_a_step = 8;  // Of the standard's tables; a scale of 2 is quality 92.
  const auto [width, height] = picture.size();
  if (std::max(width, height) > JPEG_MAX_DIMENSION) {
    throw FileError(
        name, fmt::format("the picture is {}x{}, but JPEG takes at most {} pixels a side", width,
                          height, JPEG_MAX_DIMENSION));
  }
  jpeg_error_mgr errors{};
  jpeg_compress_struct jpeg{.err = jpeg_std_error(&errors)};
  // With the size checked, nothing else is left to fail.
  errors.error_exit = [](j_common_ptr) { throw std::bad_alloc(); };
  jpeg_create_compress(&jpeg);
  const std::unique_ptr<jpeg_compress_struct, decltype(&jpeg_destroy_compress)> cleanup(
      &jpeg, jpeg_destroy_compress);
  JpegDestination destination;
  jpeg.dest = &destination;
  jpeg.image_width = width;
  jpeg.image_height = height;
  jpeg.input_components = 3;
  jpeg.in_color_space = JCS_YCbCr;
  jpeg_set_defaults(&jpeg);
  jpeg_set_linear_quality(
      &jpeg, static_cast<int>(std::lround(percent_a_step * spec.crf.value_or(usual_scale))), TRUE);
  jpeg.comp_info[0].h_samp_factor = picture.format().block(1).width;
  jpeg.comp_info[0].v_samp_factor = picture.format().block(1).height;
  jpeg.optimize_coding =
      spec.type == FileType::jpeg ? TRUE : FALSE;  // Cameras use the usual codes.
  jpeg.write_JFIF_header = exif.empty() ? TRUE : FALSE;

  jpeg_start_compress(&jpeg, TRUE);
  if (!exif.empty()) {
    std::vector<JOCTET> segment{'E', 'x', 'i', 'f', 0, 0};
    std::ranges::copy(exif, std::back_inserter(segment));
    jpeg_write_marker(&jpeg, JPEG_APP0 + 1, segment.data(), static_cast<unsigned>(segment.size()));
  }
  if (!spec.icc_profile.empty()) {
    jpeg_write_icc_profile(&jpeg, spec.icc_profile.data(),
                           static_cast<unsigned>(spec.icc_profile.size()));
  }
  write_jpeg_rows(picture, jpeg);
  jpeg_finish_compress(&jpeg);
  destination.bytes.resize(destination.bytes.size() - destination.free_in_buffer);
  return std::move(destination.bytes);
}

}  // namespace stereofuse
