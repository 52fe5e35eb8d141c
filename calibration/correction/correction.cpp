#include "calibration/correction/correction.hpp"

#include <cmath>

#include "core/statistics.hpp"

namespace stereofuse {

Rgb Correction::operator()(Rgb colour, Point position) const {
  if (is_identity()) {
    return colour;
  }
  const Rgb inside = clamp_unit(colour);
  Rgb change = clamp_unit(with_gain(lut(inside), field.at(position))) - inside;
  if (keeps_highlights_neutral) {
    const float clipped =
        clamp_unit((inside.min() - highlight_start) / (highlight_end - highlight_start));
    change = mix(change, Rgb::grey(change.max()), square(clipped));
  }
  return colour + change * strength;
}

Correction mix(const Correction& from, const Correction& to, float fraction) {
  return {mix(from.lut, to.lut, fraction), mix(from.field, to.field, fraction),
          std::lerp(from.strength, to.strength, fraction),
          from.keeps_highlights_neutral || to.keeps_highlights_neutral};
}

}  // namespace stereofuse
