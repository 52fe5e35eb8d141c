#include "calibration/adjust/hsl.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/error.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr float sextant = full_turn / 6;

/// The chroma of a fully saturated colour.
float max_chroma(float lightness) {
  return std::max(1 - std::abs(2 * lightness - 1), 0.F);
}

}  // namespace

Hsl Hsl::of(Rgb colour) {
  const auto [r, g, b] = colour;
  const float top = colour.max();
  const float range = top - colour.min();
  float sextants = 0;
  if (range > 0) {
    sextants = top == r ? (g - b) / range : (top == g ? 2 + (b - r) / range : 4 + (r - g) / range);
  }
  return {sextant * (sextants < 0 ? sextants + 6 : sextants), range, top - range / 2};
}

Rgb Hsl::rgb() const {
  return each_channel({0, 2 * sextant, 4 * sextant}, [&](float primary) {
    const float sextants_away = std::abs(hue_near(hue, primary) - primary) / sextant;
    return lightness + chroma * (clamp_unit(2 - sextants_away) - 0.5F);
  });
}

float Hsl::saturation() const {
  return chroma > 0 ? chroma / std::max(max_chroma(lightness), chroma) : 0;
}

float Hsl::hue_certainty() const {
  return smooth_step(0, 0.1F, chroma);
}

void Hsl::set_saturation(float value) {
  chroma = clamp_unit(value) * max_chroma(lightness);
}

void Hsl::set_lightness(float value) {
  constexpr float max_growth = 2;
  chroma = std::min(saturation() * max_chroma(value), max_growth * chroma);
  lightness = value;
}

SoftRange checked_levels(const SoftRange& range) {
  if (range.from >= range.to) {
    throw UsageError(fmt::format("the range {}..{} must rise", range.from, range.to));
  }
  return range;
}

float hue_span(float from, float to) {
  return to < from ? to - from + full_turn : to - from;
}

SoftRange unwrapped_hues(SoftRange range) {
  const float span = hue_span(range.from, range.to);
  if (span <= 0 || span > full_turn) {
    throw UsageError(fmt::format("the hues {}..{} must span more than 0 degrees, and 360 at most",
                                 range.from, range.to));
  }
  return {range.from, range.from + span, std::min(range.softness, (full_turn - span) / 2)};
}

float hue_near(float hue, float other) {
  return hue - full_turn * std::floor((hue - other) / full_turn + 0.5F);
}

float membership(const SoftRange& range, float value) {
  const float beyond = std::max(range.from - value, value - range.to);
  if (beyond <= 0) {
    return 1;
  }
  return beyond < range.softness ? 1 - smooth_step(0, range.softness, beyond) : 0;
}

}  // namespace stereofuse
