#include "stereo/colour/frame_colour.hpp"

namespace stereofuse {

Correction FrameColour::correction() const {
  if (!from || strength == 0) {
    return {};
  }
  Correction result = from == to ? from->correction : mix(from->correction, to->correction, share);
  result.field = result.field * gain;
  result.strength = strength;
  return result;
}

Rgb FrameColour::matched(Rgb colour, Point place) const {
  if (!from) {
    return colour;
  }
  const Correction& first = from->correction;
  const Correction& second = to->correction;
  return with_gain(mix(first.lut(colour), second.lut(colour), share),
                   mix(first.field.at(place), second.field.at(place), share) * gain);
}

}  // namespace stereofuse
