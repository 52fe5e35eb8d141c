#include "video/metadata/tiff_directory.hpp"
#include <algorithm>
#include <cmath>

namespace stereofuse {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t entry_bytes = 12;

TiffType type_of(const ByteView& entry) {
  return static_cast<TiffType>(entry.u16(2));
}

std::size_t bytes_per_value(const ByteView& entry) {
  const std::size_t bytes = value_bytes(type_of(entry));
  if (bytes == 0) {
    throw MalformedData();
  }
  return bytes;
}

double number_in(const ByteView& value, TiffType type) {
  const auto signed_word = [&](std::size_t at) {
    return static_cast<double>(static_cast<std::int32_t>(value.u32(at)));
  };
  switch (type) {
    case TiffType::rational:
      return value.u32(4) == 0 ? 0 : static_cast<double>(value.u32(0)) / value.u32(4);
    case TiffType::signed_rational:
      return value.u32(4) == 0 ? 0 : signed_word(0) / signed_word(4);
    case TiffType::signed_short:
      return static_cast<std::int16_t>(value.u16(0));
    case TiffType::signed_long:
      return signed_word(0);
    case TiffType::single_float:
      return value.f32(0);
    case TiffType::double_float:
      return value.f64(0);
    default:
      return value.number(0, value.size());
  }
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

std::vector<double> TiffDirectory::numbers(std::uint16_t tag) const {
  constexpr std::size_t max_count = 1 << 16;
  const std::optional<ByteView> found = entry(tag);
  if (!found) {
    return {};
  }
  if (found->u32(4) > max_count) {
    throw MalformedData();
  }
  const ByteView all = *bytes(tag);
  const std::size_t step = bytes_per_value(*found);
  std::vector<double> values;
  for (std::size_t at = 0; at < all.size(); at += step) {
    values.push_back(number_in(all.part(at, step), type_of(*found)));
    if (!std::isfinite(values.back())) {
      throw MalformedData();
    }
  }
  return values;
}

std::vector<std::uint16_t> TiffDirectory::tags() const {
  std::vector<std::uint16_t> all;
  for (std::size_t at = 0; at < entries_.size(); at += entry_bytes) {
    all.push_back(static_cast<std::uint16_t>(entries_.u16(at)));
  }
  return all;
}

TiffField TiffDirectory::field(std::uint16_t tag) const {
  const std::span<const std::uint8_t> stored = bytes(tag).value().bytes();
  TiffField copy{type_of(*entry(tag)), {stored.begin(), stored.end()}};
  if (base_.order() == ByteOrder::big) {
    const auto step = static_cast<std::ptrdiff_t>(word_bytes(copy.type));
    for (auto word = copy.bytes.begin(); word != copy.bytes.end(); word += step) {
      std::reverse(word, word + step);
    }
  }
  return copy;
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
