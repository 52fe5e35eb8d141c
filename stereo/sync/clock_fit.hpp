#pragma once

#include <span>
#include <vector>
#include "stereo/sync/offset_search.hpp"

namespace stereofuse {

/// Observations that lie on one line, with no slip between them.
struct ClockPiece {
  double offset = 0;  ///< Where the line meets the view's time 0.
  OffsetObservation first;
  OffsetObservation last;
};

/// An offset that drifts steadily, and jumps between the pieces.
struct OffsetCurve {
  double drift = 0;  ///< Seconds gained in each of the view's.
  std::vector<ClockPiece> pieces;
};

/// Whether two observations lie on a line of this slope, to `tolerance` seconds or their own
/// errors.
bool agree(const OffsetObservation& first, const OffsetObservation& second, double drift,
           double tolerance);

/// The drift that most neighbouring observations show. They are in the order of their times.
double usual_drift(std::span<const OffsetObservation> observations);

/// Explains observations, of which there is at least one, to `tolerance` seconds. One that agrees
/// with neither neighbour is dropped, unless it is the first or last and has
/// `convincing_correlation`.
OffsetCurve fit_offsets(std::span<const OffsetObservation> observations, double tolerance,
                        double convincing_correlation);

}  // namespace stereofuse
