#pragma once

#include <memory>

#include "calibration/correction/correction.hpp"
#include "stereo/colour/signatures.hpp"

namespace stereofuse {

/// One view's correction on one frame: a point between two signatures, and the frame's own gain.
/// It is cheap to copy, since the tables are shared. The default changes nothing.
struct FrameColour {
  std::shared_ptr<const Signature> from;  ///< Both are set, or neither.
  std::shared_ptr<const Signature> to;
  float share = 0;
  Rgb gain = Rgb::grey(1);
  float strength = 0;

  [[nodiscard]] Correction correction() const;
  /// The colour at full strength, before it is clipped.
  [[nodiscard]] Rgb matched(Rgb colour, Point place) const;
  /// The colour as it is drawn.
  [[nodiscard]] Rgb applied(Rgb colour, Point place) const {
    return mix(colour, clamp_unit(matched(colour, place)), strength);
  }
};

}  // namespace stereofuse
