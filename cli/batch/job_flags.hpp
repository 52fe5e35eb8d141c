#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "batch/take.hpp"
#include "cli/command.hpp"

namespace stereofuse::cli {

/// The flags that a batch can hand on to a job: all but those that name its footage and output.
class JobFlags {
 public:
  explicit JobFlags(BatchJob job);

  [[nodiscard]] BatchJob job() const { return job_; }
  [[nodiscard]] const Flags& flags() const { return flags_; }

  /// Throws a `UsageError`, which starts with `origin`, unless the job would take it.
  void check(const TakeOption& option, const std::string& origin) const;

 private:
  BatchJob job_;
  std::unique_ptr<Command> command_;  ///< What the flags are bound to.
  Flags flags_;
};

TakeOption option_for(const Flag& flag, const std::string& value);

/// Whether the job would take a value.
bool accepts(const Flag& flag, const std::string& value);

/// Declares every job's flags, unlisted, so that what is given for them is added to `options`.
void declare_job_flags(Flags& flags, std::vector<TakeOption>& options);

}  // namespace stereofuse::cli
