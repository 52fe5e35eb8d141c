#pragma once

#include <algorithm>
#include <array>

#include "core/colour/rgb.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// A gain in linear light, applied to sRGB-like values without decoding them: above the toe the
/// curve is a pure power of (value + 0.055), and in the toe it is a line.
constexpr float gain_offset = 0.055F;
constexpr float gain_toe_slope = 2.4F;

/// How far each channel of `colour` moves for a unit of gain.
constexpr Rgb gain_lever(Rgb colour) {
  return each_channel(colour, [](float value) {
    return std::max(0.F, std::min(value + gain_offset, value * gain_toe_slope));
  });
}

/// A gain of 1 changes nothing; 2 to the power of 1/2.4 adds a stop.
constexpr Rgb with_gain(Rgb colour, Rgb gain) {
  return colour + (gain - Rgb::grey(1)) * gain_lever(colour);
}

/// A gain for each channel that varies smoothly over the picture, as a polynomial of the position.
struct GainField {
  static constexpr int degree = 4;
  using Polynomial = std::array<Rgb, degree + 1>;  ///< The constant term first.

  /// `terms[i][j]` multiplies x to the i and y to the j.
  std::array<Polynomial, degree + 1> terms{{{Rgb::grey(1)}}};

  static constexpr Rgb evaluate(const Polynomial& polynomial, float at) {
    Rgb sum = polynomial[degree];
    for (int power = degree - 1; power >= 0; --power) {
      sum = sum * at + polynomial[power];
    }
    return sum;
  }

  /// The polynomial in x along one row.
  [[nodiscard]] constexpr Polynomial along_row(float y) const {
    Polynomial row;
    for (int power = 0; power <= degree; ++power) {
      row[power] = evaluate(terms[power], y);
    }
    return row;
  }

  [[nodiscard]] constexpr Rgb at(Point position) const {
    return evaluate(along_row(position.y), position.x);
  }
};

constexpr GainField operator*(GainField field, Rgb gain) {
  for (GainField::Polynomial& polynomial : field.terms) {
    for (Rgb& term : polynomial) {
      term = term * gain;
    }
  }
  return field;
}

constexpr GainField mix(GainField from, const GainField& to, float fraction) {
  for (int i = 0; i <= GainField::degree; ++i) {
    for (int j = 0; j <= GainField::degree; ++j) {
      from.terms[i][j] = mix(from.terms[i][j], to.terms[i][j], fraction);
    }
  }
  return from;
}

}  // namespace stereofuse
