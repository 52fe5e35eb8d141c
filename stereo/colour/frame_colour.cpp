#include "stereo/colour/frame_colour.hpp"
#include "calibration/correction/apply_correction.hpp"

namespace stereofuse {

Correction FrameColour::correction() const {
  if (!from || strength == 0) {
    return {};
  }
  Correction result =
      from == to ? from->correction : mix(from->correction, to->correction, fraction);
  result.field = result.field * gain;
  result.strength = strength;
  return result;
}

void FrameColours::add_to(RenderPlan& plan, const ColourOptions& /*options*/) const {
  for (std::size_t view = 0; view < views.size(); ++view) {
    if (views[view].from && views[view].strength != 0) {
      plan[view].emplace_back(
          Recolour{[colour = views[view]](const Frame& source, const Frame& target) {
            apply_correction(colour.correction(), source, target);
          }});
    }
  }
}

Rgb FrameColour::matched(Rgb colour, Point position) const {
  if (!from) {
    return colour;
  }
  const Correction& first = from->correction;
  const Correction& second = to->correction;
  if (from == to) {
    return with_gain(first.lut(colour), first.field.at(position) * gain);
  }
  return with_gain(mix(first.lut(colour), second.lut(colour), fraction),
                   mix(first.field.at(position), second.field.at(position), fraction) * gain);
}

}  // namespace stereofuse
