#pragma once

#include <optional>
#include <vector>

#include "core/view_clock.hpp"
#include "stereo/sync/offset_search.hpp"
#include "stereo/sync/signal_source.hpp"

namespace stereofuse {

/// How far one kind of signal is trusted, and how much of it is read.
struct SearchParameters {
  /// Seconds read at first; doubled until the offset is clear or the range is covered.
  double first_look = 0;
  double probe_length = 0;  ///< Seconds read at each position along the take.
  double min_correlation = 0;
  double min_significance = 0;
  /// The correlation that ends the search before the range is covered.
  double convincing_correlation = 0;
  double precision = 0;  ///< In frames of the slower view; a smaller offset is taken as none.
};

struct FoundClock {
  ViewClock clock;
  /// The offset changes along the take, but not steadily, so the clock holds only at its start.
  bool slips = false;
};

/// Finds one view's clock against the reference's from one kind of signal.
class ClockSearch {
 public:
  struct Side {
    double frame_rate = 0;
    std::optional<double> duration;
    SignalSource& source;
  };

  ClockSearch(Side reference, Side view, const SearchParameters& parameters);

  /// The clock that starts within `radius` seconds of `expected`; nothing without clear evidence.
  [[nodiscard]] std::optional<FoundClock> find(double expected, double radius) const;

 private:
  [[nodiscard]] std::optional<OffsetObservation> compare(TimeRange of_reference, TimeRange of_view,
                                                         const OffsetSearch& search) const;
  [[nodiscard]] std::optional<OffsetObservation> search_opening(double expected,
                                                                double radius) const;
  [[nodiscard]] std::optional<OffsetObservation> probe(double time, const ViewClock& clock,
                                                       const OffsetObservation& anchor) const;
  [[nodiscard]] FoundClock follow(const ViewClock& clock, const OffsetObservation& anchor,
                                  TimeRange take) const;
  [[nodiscard]] TimeRange overlap(const ViewClock& clock) const;

  Side reference_;
  Side view_;
  SearchParameters parameters_;
  double frame_rate_;
};

}  // namespace stereofuse
