#pragma once

#include <optional>

#include "stereo/sync/trace.hpp"

namespace stereofuse {

/// The most by which two cameras' clocks are taken to differ in speed.
constexpr double greatest_drift = 0.01;

/// Offsets are in seconds: the reference's time of a moment less the view's.
struct OffsetSearch {
  double expected = 0;
  double reach = 30;              ///< To either side of `expected`.
  double least_likeness = 0;      ///< The correlation that counts as the same scene.
  double least_significance = 5;  ///< In standard deviations of what chance gives.
};

/// The offset between two views at one moment.
struct OffsetSighting {
  double time = 0;  ///< On the view's clock.
  double offset = 0;
  double error = 0;  ///< The standard error of `offset`.
  /// The traces fit at the expected offset, but repeat, and fit as well at others.
  bool repeats = false;
};

/// Where two traces of one rate clearly fit, even if their clocks drift. Nothing where they fit no
/// better than by chance, or equally at several offsets of which none is the expected one.
std::optional<OffsetSighting> find_offset(const Trace& reference, const Trace& view,
                                          const OffsetSearch& search);

}  // namespace stereofuse
