#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "batch/job_flags.hpp"

namespace stereofuse::cli {

/// A column or key of a manifest that is no flag.
struct Field {
  /// Of the three that name a take, a later one wins.
  enum class Kind { source, format, take, name, output };

  Kind kind = Kind::source;
  int view = 0;
};

std::optional<Field> field_named(std::string_view heading);

/// Whether a heading is one of a shot list's usual ones, such as "Notes", which say nothing to a
/// job.
bool is_remark(std::string_view heading);

/// The extension, with its dot, for a word such as "MP4". Throws a `UsageError` for no format.
std::string parse_format(std::string_view text);

/// One take, put together from what a manifest says of it. Files count from the manifest's folder.
class ListedTake {
 public:
  ListedTake(const std::filesystem::path& manifest, const JobFlags& job, std::string location);

  void set(Field field, const std::string& value);
  void add(const Flag& flag, const std::string& value);

  [[nodiscard]] bool has_footage() const { return !sources_.empty(); }
  [[nodiscard]] Take take() const;

 private:
  [[nodiscard]] std::filesystem::path located(std::string name) const;

  std::filesystem::path folder_;
  const JobFlags& job_;
  std::string location_;
  std::map<int, std::filesystem::path> sources_;
  std::map<Field::Kind, std::string> names_;
  std::string format_;
  std::vector<TakeOption> options_;
};

}  // namespace stereofuse::cli
