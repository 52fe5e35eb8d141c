#include "video/metadata/layout_note.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace stereofuse {

std::string LayoutNote::text() const {
  constexpr std::array names{"side by side", "top and bottom", "in alternate rows"};
  return fmt::format("Stereo pair {}, left eye first, in {}x{}; each eye has pixels of {}:{}",
                     names[static_cast<int>(arrangement)], size.width, size.height,
                     eye_pixel_aspect.numerator, eye_pixel_aspect.denominator);
}

std::optional<LayoutNote> LayoutNote::parse(std::string_view text) {
  constexpr int max_number = 1 << 20;
  LayoutNote note;
  const char* at = text.data();
  const char* const end = at + text.size();
  for (int* number : {&note.size.width, &note.size.height, &note.eye_pixel_aspect.numerator,
                      &note.eye_pixel_aspect.denominator}) {
    at = std::find_if(at, end, [](char letter) { return letter >= '1' && letter <= '9'; });
    at = std::from_chars(at, end, *number).ptr;
    if (*number > max_number) {
      return std::nullopt;
    }
  }
  using enum EyePacking::Arrangement;
  for (const EyePacking::Arrangement candidate : {side_by_side, top_bottom, rows}) {
    note.arrangement = candidate;
    if (note.text() == text) {
      return note;
    }
  }
  return std::nullopt;
}

}  // namespace stereofuse
