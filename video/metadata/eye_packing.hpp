#pragma once

#include <numeric>
#include "core/image/geometry.hpp"
namespace stereofuse {

/// How one picture holds both eyes.
struct EyePacking {
  enum class Arrangement { side_by_side, top_bottom, rows };
  /// Whether each eye was squeezed to fit, and is to be shown at the whole picture's shape.
  enum class Squeeze { unknown, none, half };

  Arrangement arrangement = Arrangement::side_by_side;
  Squeeze squeeze = Squeeze::unknown;
  bool right_first = false;

  bool operator==(const EyePacking&) const = default;
};

/// The pixel aspect of an eye that was squeezed to half.
inline Rational unsqueezed(Rational aspect, EyePacking::Arrangement arrangement) {
  (arrangement == EyePacking::Arrangement::side_by_side ? aspect.numerator : aspect.denominator) *=
      2;
  const int common = std::gcd(aspect.numerator, aspect.denominator);
  return {aspect.numerator / common, aspect.denominator / common};
}

}  // namespace stereofuse
