#include "video/raw/bare_mosaic.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/image/frame_conversion.hpp"
#include "video/input/pictures/picture_probe.hpp"
#include "video/limits.hpp"
#include "video/metadata/file_bytes.hpp"

namespace stereofuse {
namespace {

BareMosaic read_dump(const std::filesystem::path& file, Size size, int depth, ByteOrder order) {
  check_picture_size(size, file);
  const std::vector<std::uint8_t> bytes = read_still_bytes(file);
  const int sample_size = depth > 8 ? 2 : 1;
  if (std::ssize(bytes) != size.area() * sample_size) {
    throw FileError(
        file, fmt::format("it has {} bytes, but {}x{} samples of {} bits take {}", bytes.size(),
                          size.width, size.height, depth, size.area() * sample_size));
  }
  const ByteView samples(bytes, order);
  BareMosaic mosaic{Image<std::uint16_t>(size), depth};
  for (std::size_t at = 0; std::uint16_t& code : mosaic.codes.pixels()) {
    code = static_cast<std::uint16_t>(samples.number(at, sample_size));
    at += sample_size;
  }
  return mosaic;
}

BareMosaic read_grey_image(const std::filesystem::path& file) {
  const Frame stored = std::move(probe_still(file, {}).front().first.frame);
  PixelFormat format = PixelFormat::srgb(stored.format().depth);
  format.transfer = stored.format().transfer;
  format.primaries = stored.format().primaries;
  const Frame rgb = converted(stored, format);
  const auto codes_of = [&](int plane) {
    Image<std::uint16_t> codes(rgb.size());
    for (int y = 0; y < codes.height(); ++y) {
      if (format.depth > 8) {
        std::copy_n(rgb.plane(plane).row<std::uint16_t>(y), codes.width(), &codes(0, y));
      } else {
        std::copy_n(rgb.plane(plane).row<std::uint8_t>(y), codes.width(), &codes(0, y));
      }
    }
    return codes;
  };
  BareMosaic mosaic{codes_of(1), format.depth, format.transfer == Transfer::linear};
  if (!std::ranges::equal(codes_of(0).pixels(), codes_of(2).pixels())) {
    throw FileError(file, "a mosaic is a grey image, and this one has colour");
  }
  return mosaic;
}

}  // namespace

BareMosaic read_bare_mosaic(const std::filesystem::path& file, const BareFormat& format) {
  BareMosaic mosaic = format.dump_size ? read_dump(file, *format.dump_size,
                                                   format.depth.value_or(16), format.byte_order)
                                       : read_grey_image(file);
  mosaic.depth = format.depth.value_or(mosaic.depth);
  if (const int top = std::ranges::max(mosaic.codes.pixels()); top >> mosaic.depth != 0) {
    throw FileError(file, fmt::format("it holds the code {}, which does not fit {} bits; are the "
                                      "depth and the byte order right?",
                                      top, mosaic.depth));
  }
  return mosaic;
}

}  // namespace stereofuse
