#pragma once

#include <memory>

#include "calibration/correction/correction.hpp"
#include "stereo/colour/colour_model.hpp"

namespace stereofuse {

/// One view's correction on one frame: a point between two colour models, and the frame's own gain.
/// It is cheap to copy, since the tables are shared. The default changes nothing.
struct FrameColour {
  std::shared_ptr<const ColourModel> from;  ///< Both are set, or neither.
  std::shared_ptr<const ColourModel> to;
  float fraction = 0;
  Rgb gain = Rgb::grey(1);
  float strength = 0;

  [[nodiscard]] Correction correction() const;
  /// The colour at full strength, before it is clipped.
  [[nodiscard]] Rgb matched(Rgb colour, Point position) const;
  /// The colour as it is drawn.
  [[nodiscard]] Rgb applied(Rgb colour, Point position) const {
    return mix(colour, clamp_unit(matched(colour, position)), strength);
  }
};

}  // namespace stereofuse
