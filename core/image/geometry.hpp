#pragma once

#include <cstdint>

namespace stereofuse {

struct Size {
  int width = 0;
  int height = 0;

  [[nodiscard]] std::int64_t area() const { return std::int64_t{width} * height; }
  bool operator==(const Size&) const = default;
};

struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  [[nodiscard]] Size size() const { return {width, height}; }
  bool operator==(const Rect&) const = default;

  static void fields(auto& field, auto& self) {
    field("x", self.x);
    field("y", self.y);
    field("width", self.width);
    field("height", self.height);
  }
};

/// An exact ratio: a frame rate or a pixel's aspect.
struct Rational {
  int numerator = 1;
  int denominator = 1;

  [[nodiscard]] double value() const { return static_cast<double>(numerator) / denominator; }
  bool operator==(const Rational& other) const {
    return std::int64_t{numerator} * other.denominator ==
           std::int64_t{other.numerator} * denominator;
  }
};

}  // namespace stereofuse
