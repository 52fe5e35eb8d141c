#pragma once

#include <cstddef>
#include <filesystem>
#include <vector>

#include "batch/fingerprint.hpp"
#include "batch/take.hpp"

namespace stereofuse {

/// In the order in which they must run.
enum class Stage { whole, solve, render, join };

constexpr auto enum_names(Stage /*unused*/) {
  using enum Stage;
  return std::to_array<EnumName<Stage>>(
      {{whole, "whole"}, {solve, "solve"}, {render, "render"}, {join, "join"}});
}

constexpr int max_takes = 50'000;
constexpr int max_steps = 1'000'000;

/// One run of the program.
struct Step {
  std::size_t take = 0;
  Stage stage = Stage::whole;
  int segment = 0;

  static void fields(auto& field, auto& self) {
    field("take", self.take);
    field("stage", self.stage);
    field("segment", self.segment);
  }
};

struct PlannedTake : Take {
  Fingerprint fingerprint;
  bool was_done = false;  ///< By an earlier run.
  int segments = 1;       ///< A take of one is made whole.

  static void fields(auto& field, auto& self) {
    field("name", self.name);
    field("sources", self.sources);
    field("files", self.files);
    field("still", self.is_still);
    field("format", self.format);
    field("options", self.options);
    field("paired_by", self.paired_by);
    field("doubt", self.doubt);
    field("fingerprint", self.fingerprint);
    field("kept", self.was_done);
    field("segments", self.segments);
  }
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
  std::vector<UnpairedFile> skipped;
  std::vector<Step> steps;  ///< Those that were left to do, take by take.

  static void fields(auto& field, auto& self) {
    field("job", self.job);
    field("program", self.program);
    field("working_folder", self.working_folder);
    field("overwrite", self.overwrite);
    field("segment_seconds", self.segment_seconds);
    field("takes", self.takes);
    field("unpaired", self.unpaired);
    field("skipped", self.skipped);
    field("steps", self.steps);
  }
};

}  // namespace stereofuse
