#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string_view>
#include <vector>

namespace stereofuse {

/// The types of value that TIFF 6.0 defines, by their codes.
enum class TiffType : std::uint16_t {
  byte = 1,
  text = 2,
  unsigned_short = 3,
  unsigned_long = 4,
  rational = 5,
  signed_byte = 6,
  undefined = 7,
  signed_short = 8,
  signed_long = 9,
  signed_rational = 10,
  single_float = 11,
  double_float = 12,
  directory = 13,
};

/// The bytes of one value, or of each half of a rational; zero for an unknown type.
std::size_t word_bytes(TiffType type);
std::size_t value_bytes(TiffType type);

struct TiffField {
  TiffType type = TiffType::undefined;
  std::vector<std::uint8_t> bytes;  ///< Little-endian.

  /// Of a type made of integers; a rational takes two.
  static TiffField of_numbers(TiffType type, std::span<const std::uint32_t> numbers);
  static TiffField of_number(TiffType type, std::uint32_t number) {
    return of_numbers(type, {&number, 1});
  }
  static TiffField of_ratio(double value);
  static TiffField of_text(std::string_view text, TiffType type = TiffType::text);
};

/// By their tags.
using TiffFields = std::map<std::uint16_t, TiffField>;

/// The part of a picture's Exif that stays true of a corrected copy: when, where, by whom and with
/// what it was taken.
struct ExifRecord {
  TiffFields main;
  TiffFields photo;
  TiffFields gps;

  [[nodiscard]] bool empty() const { return main.empty() && photo.empty() && gps.empty(); }
};

}  // namespace stereofuse
