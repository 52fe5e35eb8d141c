#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stereofuse {

enum class BatchJob { match, fuse, develop, grade, check };

/// The name of the job's command.
constexpr const char* name_of(BatchJob job) {
  switch (job) {
    case BatchJob::fuse:
      return "fuse";
    case BatchJob::develop:
      return "develop";
    case BatchJob::grade:
      return "grade";
    case BatchJob::check:
      return "check";
    default:
      return "match";
  }
}

/// One of a job's flags, as it would be typed.
struct TakeOption {
  enum class Role {
    setting,
    input,   ///< Names a file that is read.
    output,  ///< Names a file that is written. Each take gets its own, with its name in front.
  };

  std::string name;   ///< Without dashes.
  std::string value;  ///< "true" or "false" for a flag that takes none.
  Role role = Role::setting;
  bool is_step = false;  ///< Of a look, so that its place among the other steps counts.
};

/// The value that was last given for a flag.
inline std::optional<std::string> value_of(std::string_view name,
                                           const std::vector<TakeOption>& options) {
  const auto found = std::find_if(options.rbegin(), options.rend(),
                                  [&](const TakeOption& option) { return option.name == name; });
  return found == options.rend() ? std::nullopt : std::optional(found->value);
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
};

/// Footage that is in no take.
struct UnpairedFile {
  std::filesystem::path file;
  std::string reason;
};

struct Shoot {
  std::vector<Take> takes;
  std::vector<UnpairedFile> unpaired;
};

}  // namespace stereofuse
