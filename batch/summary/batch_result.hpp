#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "batch/plan.hpp"
#include "batch/state/record.hpp"

namespace stereofuse {

struct TakeResult {
  std::string name;
  std::vector<std::filesystem::path> sources;
  Record record;
  bool was_done = false;  ///< By an earlier run.
  int segments = 1;
  int segments_done = 0;
  std::vector<std::string> outputs;  ///< Those that it has, or is to have, without the report.
  std::string report;                ///< Empty for none.
};

struct BatchResult {
  BatchJob job = BatchJob::match;
  std::filesystem::path folder;
  std::vector<TakeResult> takes;
  std::vector<UnpairedFile> unpaired;
  bool is_running = false;  ///< Here or on a cluster.

  [[nodiscard]] int count(TakeState state) const;
  /// Whether any footage is in no take, or any take is not done or has defects.
  [[nodiscard]] bool has_problems() const;
  /// As in "3 takes: 2 done, 1 failed".
  [[nodiscard]] std::string headline() const;
};

/// What has come of a plan so far.
BatchResult result_of(const Plan& plan);

}  // namespace stereofuse
