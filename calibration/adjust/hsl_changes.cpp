#include "calibration/adjust/hsl_changes.hpp"

#include <cmath>

#include "calibration/adjust/hsl.hpp"
#include "core/error.hpp"

namespace stereofuse {
namespace {

float fraction_of(const HslChange& change, const Hsl& colour) {
  float fraction = 1;
  if (change.hues) {
    fraction *= membership(*change.hues, hue_near(colour.hue, centre_of(*change.hues)));
  }
  if (change.saturations) {
    // One code of noise saturates a near-black fully, so there the colour is judged as lighter.
    const Hsl judged{colour.hue, colour.chroma, std::clamp(colour.lightness, 0.1F, 0.9F)};
    fraction *= membership(*change.saturations, judged.saturation());
  }
  if (change.lightnesses) {
    fraction *= membership(*change.lightnesses, colour.lightness);
  }
  return fraction;
}

}  // namespace

ColourMap hsl_change_map(HslChange change) {
  if (change.hues) {
    change.hues = unwrapped_hues(*change.hues);
  }
  if (change.saturations) {
    change.saturations = checked_levels(*change.saturations);
  }
  if (change.lightnesses) {
    change.lightnesses = checked_levels(*change.lightnesses);
  }
  return through_hsl([change](Hsl& colour) {
    const float fraction = fraction_of(change, colour);
    // Grey has no hue. Any quicker fade towards it would draw a halo, and turn the shadows over.
    const float lift = change.lightness_offset * (change.hues ? colour.chroma : 1);
    colour.hue += fraction * change.hue_shift;
    colour.set_saturation(colour.saturation() * std::lerp(1.F, change.saturation_factor, fraction));
    colour.set_lightness(colour.lightness + fraction * lift);
  });
}

ColourMap hue_range_map(const HueMap& change) {
  const SoftRange source = unwrapped_hues(change.source);
  const float span = hue_span(change.onto_from, change.onto_to);
  if (span < 0 || span > full_turn) {
    throw UsageError("the hues to map onto may span 360 degrees at most");
  }
  const float centre = centre_of(source);
  const float new_centre = hue_near(change.onto_from + span / 2, centre);
  const float stretch = span / (source.to - source.from);
  return through_hsl([=](Hsl& colour) {
    const float hue = hue_near(colour.hue, centre);
    const float inside = std::clamp(hue, source.from, source.to);
    colour.hue += membership(source, hue) * (new_centre + (inside - centre) * stretch - inside);
  });
}

}  // namespace stereofuse
