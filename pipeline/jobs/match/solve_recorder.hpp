#pragma once

#include "pipeline/jobs/match/match_moment.hpp"
#include "pipeline/solve/solve_file.hpp"
#include "pipeline/stream/front_end/front_end.hpp"

namespace stereofuse {

/// Watches a match, and writes its solve.
class SolveRecorder {
 public:
  explicit SolveRecorder(PendingFile& file) : writer_(file) {}

  void add(const MatchMoment& moment);
  void finish(const MatchOptions& options, const Footage& footage, const MatchResult& result);

 private:
  SolveWriter writer_;
};

}  // namespace stereofuse
