#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <string_view>

#include "core/fields/enum_names.hpp"
#include "core/files/malformed_data.hpp"

namespace stereofuse {

enum class ByteOrder { big, little };

constexpr auto enum_names(ByteOrder /*unused*/) {
  using enum ByteOrder;
  return std::to_array<EnumName<ByteOrder>>({{little, "little"}, {big, "big"}});
}

/// Bytes from outside, read only with their bounds checked.
class ByteView {
 public:
  ByteView() = default;
  explicit ByteView(std::span<const std::uint8_t> bytes, ByteOrder order = ByteOrder::big)
      : bytes_(bytes), order_(order) {}

  [[nodiscard]] std::size_t size() const { return bytes_.size(); }
  [[nodiscard]] std::span<const std::uint8_t> bytes() const { return bytes_; }
  [[nodiscard]] ByteOrder order() const { return order_; }
  [[nodiscard]] ByteView in_order(ByteOrder order) const { return ByteView(bytes_, order); }

  [[nodiscard]] ByteView part(std::size_t offset, std::size_t length) const {
    if (offset > size() || length > size() - offset) {
      throw MalformedData();
    }
    return ByteView(bytes_.subspan(offset, length), order_);
  }
  [[nodiscard]] ByteView from(std::size_t offset) const {
    return part(offset, size() - std::min(offset, size()));
  }
  /// Where `inner`, a part of this view, begins.
  [[nodiscard]] std::size_t offset_of(const ByteView& inner) const {
    return inner.bytes_.data() - bytes_.data();
  }
  [[nodiscard]] bool starts_with(std::string_view text) const {
    return size() >= text.size() &&
           std::ranges::equal(text, bytes_.first(text.size()), [](char a, std::uint8_t b) {
             return static_cast<std::uint8_t>(a) == b;
           });
  }

  /// An unsigned number of one to four bytes.
  [[nodiscard]] std::uint32_t number(std::size_t offset, std::size_t length) const {
    const auto digits = part(offset, length).bytes_;
    std::uint32_t value = 0;
    for (std::size_t i = 0; i < length; ++i) {
      value = value << 8 | digits[order_ == ByteOrder::big ? i : length - 1 - i];
    }
    return value;
  }
  [[nodiscard]] std::uint32_t u8(std::size_t offset) const { return number(offset, 1); }
  [[nodiscard]] std::uint32_t u16(std::size_t offset) const { return number(offset, 2); }
  [[nodiscard]] std::uint32_t u32(std::size_t offset) const { return number(offset, 4); }

  [[nodiscard]] float f32(std::size_t offset) const { return std::bit_cast<float>(u32(offset)); }
  [[nodiscard]] double f64(std::size_t offset) const {
    const std::uint64_t first = u32(offset);
    const std::uint64_t second = u32(offset + 4);
    return std::bit_cast<double>(order_ == ByteOrder::big ? first << 32 | second
                                                          : second << 32 | first);
  }

 private:
  std::span<const std::uint8_t> bytes_;
  ByteOrder order_ = ByteOrder::big;
};

}  // namespace stereofuse
