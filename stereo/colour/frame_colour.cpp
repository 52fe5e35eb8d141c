#include "stereo/colour/frame_colour.hpp"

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

Rgb FrameColour::matched(Rgb colour, Point position) const {
  if (!from) {
    return colour;
  }
  const Correction& first = from->correction;
  const Correction& second = to->correction;
  return with_gain(mix(first.lut(colour), second.lut(colour), fraction),
                   mix(first.field.at(position), second.field.at(position), fraction) * gain);
}

}  // namespace stereofuse
