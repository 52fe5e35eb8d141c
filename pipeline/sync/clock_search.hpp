#pragma once

#include <optional>
#include <vector>

#include "core/view_clock.hpp"
#include "pipeline/sync/witness.hpp"
#include "stereo/sync/offset_search.hpp"

namespace stereofuse {

/// How far one kind of trace is trusted, and how much of it is read.
struct Cue {
  /// Seconds read at first; doubled until the offset is clear or the range is covered.
  double first_look = 0;
  double probe_length = 0;  ///< Seconds read at each place along the take.
  double least_likeness = 0;
  double least_significance = 0;
  /// The likeness that ends the search before the range is covered.
  double convincing_likeness = 0;
  double precision = 0;  ///< In frames of the slower view; a smaller offset is taken as none.
};

struct FoundClock {
  ViewClock clock;
  /// The offset changes along the take, but not steadily, so the clock holds only at its start.
  bool slips = false;
};

/// Finds one view's clock against the reference's from one kind of trace.
class ClockSearch {
 public:
  struct Side {
    const ViewInfo& info;
    Witness& witness;
  };

  ClockSearch(Side reference, Side view, const Cue& cue);

  /// The clock that starts within `reach` seconds of `expected`; nothing without clear evidence.
  [[nodiscard]] std::optional<FoundClock> find(double expected, double reach) const;

 private:
  [[nodiscard]] std::optional<OffsetSighting> compare(Stretch of_reference, Stretch of_view,
                                                      const OffsetSearch& search) const;
  [[nodiscard]] std::optional<OffsetSighting> search_opening(double expected, double reach) const;
  [[nodiscard]] std::optional<OffsetSighting> probe(double time, const ViewClock& clock,
                                                    const OffsetSighting& anchor) const;
  [[nodiscard]] FoundClock follow(const ViewClock& clock, const OffsetSighting& anchor,
                                  Stretch take) const;
  [[nodiscard]] Stretch overlap(const ViewClock& clock) const;

  Side reference_;
  Side view_;
  Cue cue_;
  double frame_rate_;
};

}  // namespace stereofuse
