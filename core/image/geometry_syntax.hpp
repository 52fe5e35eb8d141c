#pragma once

#include "core/fields/flags.hpp"
#include "core/image/geometry.hpp"

namespace stereofuse {

/// Two whole numbers with an x between.
inline Syntax<Size> size_syntax(Bounds<int> side, std::string name = "WIDTHxHEIGHT",
                                const char* expected = "a size such as 1920x1080") {
  return {std::move(name),
          [=](std::string_view text) {
            const auto sides = parse_parts(text, 'x', 2, expected);
            return Size{parse_integer(sides[0], side), parse_integer(sides[1], side)};
          },
          [](Size size) { return fmt::format("{}x{}", size.width, size.height); }};
}

/// In pixels.
inline Syntax<Rect> rect_syntax() {
  return {"X,Y,W,H",
          [](std::string_view text) {
            const auto parts = parse_parts(text, ',', 4, "a rectangle as X,Y,WIDTH,HEIGHT");
            const auto at = [&](int i) { return parse_integer(parts[i], {i / 2, 1 << 20}); };
            return Rect{at(0), at(1), at(2), at(3)};
          },
          [](const Rect& r) { return fmt::format("{},{},{},{}", r.x, r.y, r.width, r.height); }};
}

}  // namespace stereofuse
