#pragma once

#include "calibration/adjust/adjustment.hpp"

namespace stereofuse {

constexpr float full_turn = 360;

/// A colour in the HSL double cone. Chroma is held in place of saturation, which has no limit at
/// black and white.
struct Hsl {
  float hue = 0;
  float chroma = 0;
  float lightness = 0;

  /// `colour` must lie in the unit cube.
  static Hsl of(Rgb colour);
  [[nodiscard]] Rgb rgb() const;

  [[nodiscard]] float saturation() const;
  /// Falls to 0 towards grey, where noise decides the hue.
  [[nodiscard]] float hue_certainty() const;

  void set_saturation(float value);
  /// Keeps the saturation, except where that would make the noise in black or white vivid.
  void set_lightness(float value);
};

/// A map that lets `change` alter a colour's `Hsl`. What lies outside the unit cube is carried
/// past.
template <typename Change>
ColourMap through_hsl(Change change) {
  return {[change = std::move(change)](Rgb colour) {
    const Rgb inside = clamp_unit(colour);
    Hsl hsl = Hsl::of(inside);
    change(hsl);
    return hsl.rgb() + (colour - inside);
  }};
}

/// Throws a `UsageError` unless the range rises.
SoftRange checked_levels(const SoftRange& range);
/// The same hues with `to` above `from`, past 360 if need be, and with soft edges that do not
/// overlap. Throws a `UsageError` for a range of no hues or of more than a turn.
SoftRange unwrapped_hues(SoftRange range);
/// The degrees upward from one hue to another.
float hue_span(float from, float to);
/// `hue`, by whole turns brought within half a turn of `other`.
float hue_near(float hue, float other);

constexpr float centre_of(const SoftRange& range) {
  return (range.from + range.to) / 2;
}

/// 1 within the range, and 0 beyond its soft edges.
float membership(const SoftRange& range, float value);

}  // namespace stereofuse
