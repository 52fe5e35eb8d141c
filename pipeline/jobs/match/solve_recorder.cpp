#include "pipeline/jobs/match/solve_recorder.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace stereofuse {

void SolveRecorder::add(const MatchMoment& moment) {
  constexpr int fingerprint_interval = 10;
  SolvedFrame frame{moment.solution, {moment.balances.begin(), moment.balances.end()}};
  if (moment.role.index % fingerprint_interval == 0) {
    std::ranges::transform(moment.frames, std::back_inserter(frame.fingerprints), fingerprint_of);
  }
  writer_.add(std::move(frame));
}

void SolveRecorder::finish(const MatchOptions& options, const Footage& footage,
                           const MatchResult& result) {
  SolveSummary summary{.reference = options.colour.reference,
                       .first_frame = options.excerpt.start.frames_at(footage.timeline.frame_rate),
                       .frames = writer_.frames(),
                       .transfer = footage.format.transfer,
                       .primaries = footage.format.primaries,
                       .found = result};
  std::ranges::transform(footage.views, std::back_inserter(summary.views), ViewFacts::of);
  writer_.finish(summary);
}

}  // namespace stereofuse
