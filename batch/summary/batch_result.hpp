#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "batch/plan.hpp"
#include "batch/state/record.hpp"

namespace stereofuse {

struct TakeResult : PlannedTake {
  Record record;
  /// Its report's, with what the batch itself has against it. A take that failed is bad.
  report::Judgement verdict;
  std::vector<std::string> problems;  ///< What a dry run finds will make it fail.
  int segments_done = 0;
  std::vector<std::string> outputs;  ///< Those that it has, or is to have, without the report.
  std::string page;                  ///< Its report; empty for none.
};

struct BatchResult {
  BatchJob job = BatchJob::match;
  std::filesystem::path folder;
  std::vector<TakeResult> takes;
  std::vector<UnpairedFile> unpaired;
  std::vector<UnpairedFile> skipped;
  std::filesystem::path index;  ///< Empty while there is none.
  bool is_running = false;      ///< Here or on a cluster.

  [[nodiscard]] int count(TakeState state) const;
  /// Whether any footage is in no take, or any take is not done or has defects.
  [[nodiscard]] bool has_problems() const;
  [[nodiscard]] std::vector<const TakeResult*> worst_first() const;
  [[nodiscard]] report::Tone worst_tone() const;
  /// As in "3 takes: 2 done, 1 failed; 1 judged bad".
  [[nodiscard]] std::string headline() const;
};

/// What has come of a plan so far.
BatchResult result_of(const Plan& plan);

}  // namespace stereofuse
