#pragma once

#include <array>

#include "core/colour/rgb.hpp"

namespace stereofuse {

/// A 3 by 3 matrix on linear light; the identity unless given.
struct ColourMatrix {
  std::array<Rgb, 3> rows{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  constexpr Rgb operator()(Rgb colour) const {
    return {dot(rows[0], colour), dot(rows[1], colour), dot(rows[2], colour)};
  }
  [[nodiscard]] constexpr ColourMatrix transposed() const {
    const auto column = [&](int c) { return Rgb{rows[0][c], rows[1][c], rows[2][c]}; };
    return {{column(0), column(1), column(2)}};
  }
  [[nodiscard]] constexpr ColourMatrix inverse() const {
    const auto cross = [](Rgb a, Rgb b) {
      return Rgb{a.g * b.b - a.b * b.g, a.b * b.r - a.r * b.b, a.r * b.g - a.g * b.r};
    };
    const ColourMatrix cofactors{
        {cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1])}};
    return cofactors.transposed().scaled(1 / dot(rows[0], cofactors.rows[0]));
  }
  [[nodiscard]] constexpr ColourMatrix scaled(float gain) const {
    return {{rows[0] * gain, rows[1] * gain, rows[2] * gain}};
  }
};

constexpr ColourMatrix operator*(const ColourMatrix& second, const ColourMatrix& first) {
  const ColourMatrix columns = first.transposed();
  return {{columns(second.rows[0]), columns(second.rows[1]), columns(second.rows[2])}};
}

}  // namespace stereofuse
