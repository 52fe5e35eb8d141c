#include "video/metadata/tiff_directory.hpp"

#include <array>

namespace stereofuse {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t entry_bytes = 12;

std::size_t bytes_per_value(const ByteView& entry) {
  constexpr std::array<std::size_t, 14> by_type{0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4};
  const std::uint32_t type = entry.u16(2);
  if (type == 0 || type >= by_type.size()) {
    throw MalformedData();
  }
  return by_type[type];
}

}  // namespace

TiffDirectory::TiffDirectory(const ByteView& base, std::size_t offset)
    : base_(base), entries_(base.part(offset + 2, base.u16(offset) * entry_bytes)) {}

bool TiffDirectory::has_header(const ByteView& data) {
  return data.starts_with("II*\0"sv) || data.starts_with("MM\0*"sv);
}

TiffDirectory TiffDirectory::first_in(const ByteView& tiff) {
  if (!has_header(tiff)) {
    throw MalformedData();
  }
  const ByteView base = tiff.in_order(tiff.starts_with("II") ? ByteOrder::little : ByteOrder::big);
  return {base, base.u32(4)};
}

std::optional<ByteView> TiffDirectory::entry(std::uint16_t tag) const {
  for (std::size_t at = 0; at < entries_.size(); at += entry_bytes) {
    if (entries_.u16(at) == tag) {
      return entries_.part(at, entry_bytes);
    }
  }
  return std::nullopt;
}

std::optional<ByteView> TiffDirectory::bytes(std::uint16_t tag) const {
  const std::optional<ByteView> found = entry(tag);
  if (!found) {
    return std::nullopt;
  }
  const std::size_t length = bytes_per_value(*found) * found->u32(4);
  return length <= 4 ? found->part(8, length) : base_.part(found->u32(8), length);
}

std::optional<std::uint32_t> TiffDirectory::number(std::uint16_t tag) const {
  const std::optional<ByteView> found = entry(tag);
  if (!found || bytes_per_value(*found) > 4) {
    return std::nullopt;
  }
  return bytes(tag)->number(0, bytes_per_value(*found));
}

std::optional<TiffDirectory> TiffDirectory::subdirectory(std::uint16_t tag) const {
  const std::optional<std::uint32_t> offset = number(tag);
  return offset ? std::optional(TiffDirectory(base_, *offset)) : std::nullopt;
}

std::optional<TiffDirectory> TiffDirectory::next() const {
  const std::uint32_t offset = base_.u32(base_.offset_of(entries_) + entries_.size());
  return offset != 0 ? std::optional(TiffDirectory(base_, offset)) : std::nullopt;
}

}  // namespace stereofuse
