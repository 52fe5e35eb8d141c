#include "calibration/lut/clf_format.hpp"

#include <fmt/format.h>

#include <functional>

#include "calibration/lut/table_lines.hpp"

namespace stereofuse {
namespace {

std::string as_attribute(std::string_view title) {
  std::string text;
  for (const char letter : plain_title(title)) {
    const bool is_markup = letter == '&' || letter == '<' || letter == '>';
    text += is_markup ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return text.empty() ? "Untitled" : text;
}

}  // namespace

std::string clf_text(const Lut3d& lut, std::string_view title) {
  const int size = lut.size();
  std::string entries;
  for (int r = 0; r < size; ++r) {
    for (int g = 0; g < size; ++g) {
      for (int b = 0; b < size; ++b) {
        const Rgb node = lut.red_fastest_nodes()[(b * size + g) * size + r];
        entries += fmt::format("{} {} {}\n", node.r, node.g, node.b);
      }
    }
  }
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<ProcessList compCLFversion="3" id="{0:016x}" name="{1}">
  <LUT3D inBitDepth="32f" outBitDepth="32f" interpolation="tetrahedral">
    <Array dim="{2} {2} {2} 3">
{3}    </Array>
  </LUT3D>
</ProcessList>
)",
                     std::hash<std::string>()(entries), as_attribute(title), size, entries);
}

}  // namespace stereofuse
