#pragma once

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

}  // namespace stereofuse
