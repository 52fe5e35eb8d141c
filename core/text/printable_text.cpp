#include "core/text/printable_text.hpp"

#include <array>
#include <bit>
#include <cstddef>
#include <optional>

namespace stereofuse {
namespace {

struct Character {
  char32_t code = 0;
  std::size_t length = 1;
};

std::optional<Character> first_character(std::string_view bytes) {
  constexpr std::array<char32_t, 5> min_of_length{0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(bytes.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) {
    return Character{lead};
  }
  if (length == 1 || length > 4 || length > bytes.size()) {
    return std::nullopt;
  }
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : bytes.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) {
      return std::nullopt;
    }
    code = code << 6 | (byte & 0x3F);
  }
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < min_of_length[length] || code > 0x10FFFF || is_surrogate) {
    return std::nullopt;
  }
  return Character{code, length};
}

bool is_printable(char32_t code) {
  const bool is_control =
      (code < 0x20 && code != '\t' && code != '\n') || (code >= 0x7F && code < 0xA0);
  const bool turns_writing =
      (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return !is_control && !turns_writing;
}

}  // namespace

std::string printable_text(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const std::optional<Character> character = first_character(bytes);
    const std::size_t length = character ? character->length : 1;
    text += character && is_printable(character->code) ? bytes.substr(0, length) : "\uFFFD";
    bytes.remove_prefix(length);
  }
  return text;
}

}  // namespace stereofuse
