// An X3F file is little-endian and begins "FOVb". Its last four bytes give the place of a
// directory: "SECd", a version, a count, and for each section its offset, length and type. An image
// section is "SECi", a version, a kind, a format, columns, rows and a row's size, and then its
// data.

#include "video/raw/x3f.hpp"

namespace stereofuse {

std::optional<ByteView> largest_x3f_jpeg(ByteView file) {
  constexpr std::size_t directory_header = 12;
  constexpr std::size_t entry_size = 12;
  constexpr std::size_t image_header = 28;
  constexpr std::uint32_t jpeg_format = 18;
  file = file.in_order(ByteOrder::little);
  if (!file.starts_with("FOVb")) {
    throw MalformedData();
  }
  const ByteView directory = file.from(file.u32(file.size() - 4));
  if (!directory.starts_with("SECd")) {
    throw MalformedData();
  }
  std::optional<ByteView> largest;
  std::uint64_t max_pixels = 0;
  for (std::size_t index = 0; index < directory.u32(8); ++index) {
    const ByteView entry = directory.part(directory_header + index * entry_size, entry_size);
    if (!entry.from(8).starts_with("IMA")) {
      continue;
    }
    const ByteView image = file.part(entry.u32(0), entry.u32(4));
    const std::uint64_t pixels = std::uint64_t{image.u32(16)} * image.u32(20);
    if (image.starts_with("SECi") && image.u32(12) == jpeg_format && pixels > max_pixels) {
      largest = image.from(image_header);
      max_pixels = pixels;
    }
  }
  return largest;
}

}  // namespace stereofuse
