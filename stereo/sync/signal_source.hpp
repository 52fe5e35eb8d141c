#pragma once

#include <optional>
#include "stereo/sync/feature_signal.hpp"

namespace stereofuse {

/// In seconds on a view's own clock.
struct TimeRange {
  double from = 0;
  double to = 0;
};

/// Reads signals of one kind from one view.
class SignalSource {
 public:
  virtual ~SignalSource() = default;

  /// Shorter than `range`, or empty, where the view ends or cannot be read. `frame_rate` is the
  /// slower of those of the views that are compared.
  virtual FeatureSignal signal(TimeRange range, double frame_rate) = 0;
  /// The time of the frame, within a range that was read, before which the recording most jumps.
  [[nodiscard]] virtual std::optional<double> jump_within(TimeRange /*range*/) const {
    return std::nullopt;
  }
};

}  // namespace stereofuse
