#pragma once

#include <optional>
#include <span>

#include "calibration/match/colour_sample.hpp"

namespace stereofuse {

/// One frame's exposure and white balance against another's, as `with_gain` takes it.
struct FrameGain {
  Rgb gain = Rgb::grey(1);
  float uncertainty = 0;  ///< The standard error of each channel's gain.
};

/// The gain that takes most sources to their targets, whatever the rest do. Nothing where the
/// samples are too few, too dark or too much clipped to tell.
std::optional<FrameGain> estimate_gain(std::span<const ColourSample> samples);

}  // namespace stereofuse
