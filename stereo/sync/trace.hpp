#pragma once

#include "core/image.hpp"

namespace stereofuse {

/// What a camera heard or saw change, in terms that another camera on the same scene shares.
struct Trace {
  double start = 0;  ///< The first sample's time on the view's clock, in seconds.
  double rate = 1;   ///< Samples a second.
  /// A row for each channel and a column for each sample. They vary about 0, and a value of 1 is
  /// no more than noise or compression could cause.
  Image<float> values;

  [[nodiscard]] int length() const { return values.width(); }
};

/// Takes from each sample the mean of the `seconds` around it: slow trends fit at any offset.
/// The ends, where that mean is not known, are cut off.
void remove_trend(Trace& trace, double seconds);

/// The trace of a clock that runs `speed` times as fast, resampled to run at the true pace.
Trace slowed(const Trace& trace, double speed);

}  // namespace stereofuse
