#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "batch/fingerprint.hpp"
#include "batch/state/stamp.hpp"
#include "pipeline/report/judgement.hpp"

namespace stereofuse {

enum class TakeState {
  pending,
  done,
  defects,  ///< Done, and `check` found some.
  failed,
};

constexpr auto enum_names(TakeState /*unused*/) {
  using enum TakeState;
  return std::to_array<EnumName<TakeState>>(
      {{pending, "pending"}, {done, "done"}, {defects, "defects"}, {failed, "failed"}});
}

/// What came of a take, or of one step of it. Stored as JSON with a version.
struct Record {
  Fingerprint fingerprint;
  TakeState state = TakeState::pending;
  std::string error;
  std::vector<std::string> warnings;
  double seconds = 0;
  std::string result;  ///< What the job printed with --json.
  std::optional<report::Judgement> verdict;
  std::vector<Stamp> outputs;
  std::vector<Stamp> earlier;  ///< What other runs wrote for this take, and may still be there.

  [[nodiscard]] bool has_succeeded() const {
    return state == TakeState::done || state == TakeState::defects;
  }
  [[nodiscard]] bool has_outputs() const { return !outputs.empty() || !earlier.empty(); }

  static void fields(auto& field, auto& self) {
    field("fingerprint", self.fingerprint);
    field("state", self.state);
    field("error", self.error);
    field("warnings", self.warnings);
    field("seconds", self.seconds);
    field("result", self.result);
    field("verdict", self.verdict);
    field("outputs", self.outputs);
    field("earlier", self.earlier);
  }
};

/// Nothing if there is none, or it is damaged. Throws for one of a later version.
std::optional<Record> read_record(const std::filesystem::path& file);
void write_record(const Record& record, const std::filesystem::path& file);

/// Makes or replaces a file in one step.
void write_whole_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace stereofuse
