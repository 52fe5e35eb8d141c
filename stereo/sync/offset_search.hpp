#pragma once

#include <optional>

#include "stereo/sync/feature_signal.hpp"

namespace stereofuse {

/// The most by which two cameras' clocks are taken to differ in speed.
constexpr double greatest_drift = 0.01;

/// Offsets are in seconds: the reference's time of a moment less the view's.
struct OffsetSearch {
  double expected = 0;
  double radius = 30;           ///< To either side of `expected`.
  double min_correlation = 0;   ///< The correlation that counts as the same scene.
  double min_significance = 5;  ///< In standard deviations of what chance gives.
};

/// The offset between two views at one moment.
struct OffsetObservation {
  double time = 0;  ///< On the view's clock.
  double offset = 0;
  double error = 0;  ///< The standard error of `offset`.
  /// The signals fit at the expected offset, but repeat, and fit as well at others.
  bool repeats = false;
  double correlation = 0;
};

/// Where two signals of one rate clearly fit, even if their clocks drift. Nothing where they fit no
/// better than by chance, or equally at several offsets of which none is the expected one.
std::optional<OffsetObservation> find_offset(const FeatureSignal& reference,
                                             const FeatureSignal& view, const OffsetSearch& search);

}  // namespace stereofuse
