#pragma once

#include "core/image/image.hpp"

namespace stereofuse {

/// What a camera heard or saw change, in terms that another camera on the same scene shares.
struct FeatureSignal {
  double start = 0;  ///< The first sample's time on the view's clock, in seconds.
  double rate = 1;   ///< Samples a second.
  /// A row for each channel and a column for each sample. They vary about 0, and a value of 1 is
  /// no more than noise or compression could cause.
  Image<float> values;

  [[nodiscard]] int length() const { return values.width(); }
};

/// Takes from each sample the mean of the `seconds` around it: slow trends fit at any offset.
/// The ends, where that mean is not known, are cut off.
void remove_trend(FeatureSignal& signal, double seconds);

/// The signal of a clock that runs `speed` times as fast, resampled to run at the true pace.
FeatureSignal slowed(const FeatureSignal& signal, double speed);

}  // namespace stereofuse
