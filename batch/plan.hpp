#pragma once

#include <cstddef>
#include <filesystem>
#include <vector>

#include "batch/fingerprint.hpp"
#include "batch/take.hpp"

namespace stereofuse {

/// In the order in which they must run.
enum class Stage { whole, solve, render, join };

/// One run of the program.
struct Step {
  std::size_t take = 0;
  Stage stage = Stage::whole;
  int segment = 0;
};

struct PlannedTake : Take {
  Fingerprint fingerprint;
  bool was_done = false;  ///< By an earlier run.
  int segments = 1;       ///< A take of one is made whole.
};

/// All that a run is to do. It is stored, for the jobs on other machines and for `--status`.
struct Plan {
  BatchJob job = BatchJob::match;
  std::filesystem::path program;
  std::filesystem::path working_folder;  ///< Where the names of inputs count from.
  std::filesystem::path folder;          ///< For the outputs.
  bool overwrite = false;                ///< May replace files that no batch wrote.
  double segment_seconds = 0;
  std::vector<PlannedTake> takes;
  std::vector<UnpairedFile> unpaired;
  std::vector<Step> steps;  ///< Those that were left to do, take by take.
};

}  // namespace stereofuse
