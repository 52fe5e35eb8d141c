#pragma once

#include "calibration/correction/gain_field.hpp"
#include "calibration/lut/lut3d.hpp"

namespace stereofuse {

/// Where a pixel's darkest channel starts to count as clipped, and where it wholly does.
constexpr float highlight_start = 0.9F;
constexpr float highlight_end = 0.99F;

/// What brings one view's colours to another's: a table, then a gain over the picture.
/// The default changes nothing.
struct Correction {
  Lut3d lut;
  GainField field;
  /// The fraction of the change that is made.
  float strength = 0;
  /// Moves the channels of a clipped white alike, so that gains do not tint it.
  bool keeps_highlights_neutral = false;

  [[nodiscard]] bool is_identity() const { return strength == 0; }

  /// One pixel, plainly. What lies outside the unit cube is carried over unchanged.
  [[nodiscard]] Rgb operator()(Rgb colour, Point position) const;
};

Correction mix(const Correction& from, const Correction& to, float fraction);

}  // namespace stereofuse
