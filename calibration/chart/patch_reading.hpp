#pragma once

#include <optional>

#include "calibration/chart/find_chart.hpp"

namespace stereofuse {

struct PatchReading {
  Rgb colour;  ///< The median of each channel.
  /// A channel is at full scale, or all are at zero, in so many pixels that the median is off.
  bool is_clipped = false;
};

Point centre_of(const Quad& patch);

/// Nothing where the patch's centre lies outside the picture.
std::optional<PatchReading> read_patch(const Image<Rgb>& picture, const Quad& patch);

}  // namespace stereofuse
