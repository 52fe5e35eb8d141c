#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "pipeline/jobs/match/match.hpp"

namespace stereofuse {

/// What tells one recording from another without reading it.
struct ViewFacts {
  Size size;
  Rational frame_rate;
  std::optional<double> duration;

  static ViewFacts of(const View& view) {
    return {view.info.size, view.info.frame_rate, view.info.duration};
  }
};

/// What a solve says of its take as a whole.
struct SolveSummary {
  std::vector<ViewFacts> views;
  Reference reference;
  std::int64_t first_frame = 0;  ///< In the views' overlap.
  std::int64_t frames = 0;
  /// Of the colours that the corrections take and give.
  Transfer transfer = Transfer::bt709;
  Primaries primaries = Primaries::bt709;
  MatchResult found;  ///< Without the files that were written.
};

/// As JSON.
std::string summary_text(const SolveSummary& summary);
/// Throws `MalformedData`.
SolveSummary parse_summary(std::string_view text);

}  // namespace stereofuse
