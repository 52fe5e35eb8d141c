#include "video/metadata/exif_record.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace stereofuse {

std::size_t word_bytes(TiffType type) {
  constexpr std::array<std::size_t, 14> by_type{0, 1, 1, 2, 4, 4, 1, 1, 2, 4, 4, 4, 8, 4};
  const auto code = static_cast<std::size_t>(type);
  return code < by_type.size() ? by_type[code] : 0;
}

std::size_t value_bytes(TiffType type) {
  return word_bytes(type) *
         (type == TiffType::rational || type == TiffType::signed_rational ? 2 : 1);
}

TiffField TiffField::of_numbers(TiffType type, std::span<const std::uint32_t> numbers) {
  TiffField field{type};
  for (const std::uint64_t number : numbers) {
    for (std::size_t byte = 0; byte < word_bytes(type); ++byte) {
      field.bytes.push_back(static_cast<std::uint8_t>(number >> 8 * byte));
    }
  }
  return field;
}

TiffField TiffField::of_ratio(double value) {
  const auto whole = [](double number) {
    return static_cast<std::uint32_t>(std::lround(std::clamp(number, 1.0, 1e9)));
  };
  // Short exposures are written as one over a whole number.
  const std::uint32_t denominator = value < 0.3 ? whole(1 / value) : 100;
  const std::uint32_t numerator = whole(value * denominator);
  const std::uint32_t common = std::gcd(numerator, denominator);
  return of_numbers(TiffType::rational, std::array{numerator / common, denominator / common});
}

TiffField TiffField::of_text(std::string_view text, TiffType type) {
  TiffField field{type, {text.begin(), text.end()}};
  if (type == TiffType::text) {
    field.bytes.push_back(0);
  }
  return field;
}

}  // namespace stereofuse
