#include "video/metadata/iso_boxes.hpp"

#include <cmath>
#include <utility>

namespace stereofuse {
std::optional<ByteView> take_box(ByteView& boxes, std::string_view type) {
  while (boxes.size() >= 8) {
    const bool is_long = boxes.u32(0) == 1;  // The length then follows the type, in 64 bits.
    const std::size_t stated =
        is_long ? std::size_t{boxes.u32(8)} << 32 | boxes.u32(12) : boxes.u32(0);
    const std::size_t length = stated == 0 ? boxes.size() : stated;
    const ByteView contents = boxes.part(0, length).from(is_long ? 16 : 8);
    if (std::exchange(boxes, boxes.from(length)).from(4).starts_with(type)) {
      return contents;
    }
  }
  return std::nullopt;
}

std::optional<ByteView> find_box(ByteView boxes, std::string_view path) {
  for (std::size_t at = 0; at < path.size(); at += 5) {
    const std::optional<ByteView> inner = take_box(boxes, path.substr(at, 4));
    if (!inner) {
      return std::nullopt;
    }
    boxes = *inner;
  }
  return boxes;
}

std::optional<ByteView> video_description(ByteView movie, std::uint32_t track_id) {
  constexpr std::size_t table_header_bytes = 8;
  while (const std::optional<ByteView> track = take_box(movie, "trak")) {
    const std::optional<ByteView> header = find_box(*track, "tkhd");
    if (header && header->u32(header->u8(0) == 1 ? 20 : 12) == track_id) {
      const std::optional<ByteView> table = find_box(*track, "mdia/minf/stbl/stsd");
      ByteView entries = table ? table->from(table_header_bytes) : ByteView();
      if (const std::optional<ByteView> first = take_box(entries, "")) {
        return first->from(video_fields_bytes);
      }
    }
  }
  return std::nullopt;
}

std::optional<Rect> clean_aperture(const ByteView& description, Size picture) {
  const std::optional<ByteView> box = find_box(description, "clap");
  if (!box) {
    return std::nullopt;
  }
  // Four fractions: width, height, and how far its centre is from the picture's.
  const auto fraction = [&](std::size_t n) {
    return static_cast<std::int32_t>(box->u32(8 * n)) / static_cast<double>(box->u32(8 * n + 4));
  };
  const double width = std::round(fraction(0));
  const double height = std::round(fraction(1));
  const double x = std::round((picture.width - width) / 2 + fraction(2));
  const double y = std::round((picture.height - height) / 2 + fraction(3));
  if (width >= 1 && height >= 1 && x >= 0 && y >= 0 && x + width <= picture.width &&
      y + height <= picture.height) {
    return Rect{static_cast<int>(x), static_cast<int>(y), static_cast<int>(width),
                static_cast<int>(height)};
  }
  return std::nullopt;
}

}  // namespace stereofuse
