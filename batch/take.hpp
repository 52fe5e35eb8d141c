#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "core/fields/flags.hpp"

namespace stereofuse {

enum class BatchJob { match, fuse, develop, grade, check };

/// The names of the jobs' commands.
constexpr auto enum_names(BatchJob /*unused*/) {
  using enum BatchJob;
  return std::to_array<EnumName<BatchJob>>(
      {{match, "match"}, {fuse, "fuse"}, {develop, "develop"}, {grade, "grade"}, {check, "check"}});
}

/// One of a job's flags, as it would be typed.
struct TakeOption {
  std::string name;   ///< Without dashes.
  std::string value;  ///< "true" or "false" for a flag that takes none.
  /// Each take gets its own output file, with its name in front.
  Flag::Role role = Flag::Role::setting;
  bool is_step = false;  ///< Of a look, so that its place among the other steps counts.

  static void fields(auto& field, auto& self) {
    field("name", self.name);
    field("value", self.value);
    field("role", self.role);
  }
};

/// The value that was last given for a flag.
inline std::optional<std::string> value_of(std::string_view name,
                                           const std::vector<TakeOption>& options) {
  const auto found = std::find_if(options.rbegin(), options.rend(),
                                  [&](const TakeOption& option) { return option.name == name; });
  return found == options.rend() ? std::nullopt : std::optional(found->value);
}

/// Whether these options say that a single file holds both eyes, whatever its tags do.
inline bool packs_both_eyes(const std::vector<TakeOption>& options) {
  return value_of("input-layout", options) ||
         value_of("lens", options).value_or("").starts_with("canon-");
}

/// Whether a run with these options has a report's verdict.
inline bool can_be_judged(BatchJob job, const std::vector<TakeOption>& options) {
  return job != BatchJob::develop && job != BatchJob::grade && !value_of("solve", options);
}

/// What says that two files are one take.
enum class PairedBy { name, audio, motion, time, pictures };

constexpr auto enum_names(PairedBy /*unused*/) {
  using enum PairedBy;
  return std::to_array<EnumName<PairedBy>>({{name, "name"},
                                            {audio, "audio"},
                                            {motion, "motion"},
                                            {time, "time"},
                                            {pictures, "pictures"}});
}

/// What one run of a job works on.
struct Take {
  std::string name;                            ///< Of its outputs, without an extension.
  std::vector<std::filesystem::path> sources;  ///< As `InputOptions` has them.
  std::vector<std::filesystem::path> files;    ///< All that the sources stand for.
  bool is_still = false;
  std::string named_at;  ///< Where the user gave it its name, if they did.
  std::string format;    ///< The output's extension, with its dot; empty for the usual one.
  std::vector<TakeOption> options;
  std::optional<PairedBy> paired_by;  ///< Nothing for a single file, or a take that was listed.
  std::string doubt;                  ///< About that pairing, if there is any.
};

/// Footage that is in no take.
struct UnpairedFile {
  std::filesystem::path file;
  std::string reason;
  std::string remedy;  ///< May be empty.

  [[nodiscard]] std::string remark() const {
    return remedy.empty() ? reason : reason + "; " + remedy;
  }

  static void fields(auto& field, auto& self) {
    field("file", self.file);
    field("reason", self.reason);
    field("remedy", self.remedy);
  }
};

struct Shoot {
  std::vector<Take> takes;
  std::vector<UnpairedFile> unpaired;
  std::vector<UnpairedFile> skipped;  ///< Left out on purpose, as proxies are.
};

}  // namespace stereofuse
