#pragma once

#include <vector>

#include "stereo/sync/feature_signal.hpp"

namespace stereofuse {

/// A shift at which two signals are more alike than at the shifts beside it.
struct Peak {
  double shift = 0;  ///< Sample `i` of the view lies on sample `i + shift` of the reference.
  /// The correlation over their overlap, up to 1; noise counts against it.
  double correlation = 0;
  double significance = 0;  ///< In standard deviations of what chance gives signals like these.
  double shift_error = 0;   ///< The standard error of `shift`.
};

/// The peaks among all shifts that leave at least `min_overlap` samples in common. The signals
/// have the same rate and channels.
std::vector<Peak> correlation_peaks(const FeatureSignal& reference, const FeatureSignal& view,
                                    int min_overlap);

/// The sample of `view` about which its agreement with `reference` at `peak` is centred.
double centre_of_agreement(const FeatureSignal& reference, const FeatureSignal& view,
                           const Peak& peak);

}  // namespace stereofuse
