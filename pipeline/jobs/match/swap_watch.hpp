#pragma once

#include <cstdint>

#include "core/job_control.hpp"
#include "pipeline/jobs/match/match_moment.hpp"

namespace stereofuse {

/// Warns, once, where the eyes of a match look swapped. It looks at a few analysis frames only.
class SwapWatch {
 public:
  /// `fixed_view` is the one that the geometry has first.
  SwapWatch(int fixed_view, const JobControl& control)
      : fixed_view_(fixed_view), control_(control) {}

  void add(const MatchMoment& moment);
  /// Judges by what was seen, unless that is done.
  void finish();

 private:
  int fixed_view_;
  const JobControl& control_;
  std::int64_t next_look_ = 0;
  int looks_ = 0;
  int readings_ = 0;
  double sum_ = 0;
  bool is_over_ = false;
};

}  // namespace stereofuse
