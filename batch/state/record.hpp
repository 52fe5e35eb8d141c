#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "batch/fingerprint.hpp"
#include "batch/state/stamp.hpp"

namespace stereofuse {

enum class TakeState {
  pending,
  done,
  defects,  ///< Done, and `check` found some.
  failed,
};

const char* name_of(TakeState state);

/// What came of a take, or of one step of it. Stored as JSON with a version.
struct Record {
  Fingerprint fingerprint;
  TakeState state = TakeState::pending;
  std::string error;
  std::vector<std::string> warnings;
  double seconds = 0;
  std::string result;  ///< What the job printed with --json.
  std::vector<Stamp> outputs;
  std::vector<Stamp> earlier;  ///< What other runs wrote for this take, and may still be there.

  [[nodiscard]] bool has_succeeded() const {
    return state == TakeState::done || state == TakeState::defects;
  }
};

/// Nothing if there is none, or it is damaged. Throws for one of a later version.
std::optional<Record> read_record(const std::filesystem::path& file);
void write_record(const Record& record, const std::filesystem::path& file);

/// Makes or replaces a file in one step.
void write_whole_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace stereofuse
