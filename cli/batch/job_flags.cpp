#include "cli/batch/job_flags.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "cli/command_lookup.hpp"

namespace stereofuse::cli {
namespace {

constexpr auto set_by_batch =
    std::to_array<std::string_view>({"output", "detail", "colour", "join"});
constexpr auto outputs =
    std::to_array<std::string_view>({"save-solve", "export-lut", "export-cdl", "csv", "report"});

const Flag* find_flag(const Flags& flags, const std::string& name) {
  const auto found = std::ranges::find(flags.all(), name, &Flag::name);
  return found == flags.all().end() ? nullptr : &*found;
}

}  // namespace

JobFlags::JobFlags(BatchJob job)
    : job_(job), command_(find_command(std::array{std::string(name_of(job))}).entry->make()) {
  Flags all;
  command_->declare(all);
  for (const Flag& flag : all.all()) {
    if (!flag.is_operand() && std::ranges::count(set_by_batch, flag.name) == 0) {
      flags_.add(flag);
    }
  }
}

void JobFlags::check(const TakeOption& option, const std::string& origin) const {
  const Flag* flag = find_flag(flags_, option.name);
  if (flag == nullptr) {
    throw UsageError(fmt::format("{}: --job {} has no such flag", origin, name_of(job_)));
  }
  try {
    if (option.value.empty()) {
      throw UsageError("expected a value");
    }
    flag->take(option.value);
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("{}: {}", origin, error.what()));
  }
}

TakeOption option_for(const Flag& flag, const std::string& value) {
  TakeOption option{.name = flag.name, .value = value, .is_step = flag.kind == Flag::Kind::step};
  if (std::ranges::count(outputs, flag.name) > 0) {
    option.role = TakeOption::Role::output;
  } else if (flag.value_name == "FILE" || flag.value_name == "MASK" ||
             (flag.value_name == "FILE|none" && value != "none")) {
    option.role = TakeOption::Role::input;
  }
  return option;
}

bool accepts(const Flag& flag, const std::string& value) {
  try {
    flag.take(value);
    return true;
  } catch (const UsageError&) {
    return false;
  }
}

void declare_job_flags(Flags& flags, std::vector<TakeOption>& options) {
  using enum BatchJob;
  for (const BatchJob job : {match, fuse, develop, grade, check}) {
    const JobFlags own(job);
    for (const Flag& flag : own.flags().all()) {
      if (find_flag(flags, flag.name) == nullptr) {
        Flag unbound{flag.kind, flag.name, flag.value_name, flag.help};
        unbound.hidden = true;
        unbound.take = [&options, unbound](const std::string& value) {
          options.push_back(option_for(unbound, value));
        };
        flags.add(std::move(unbound));
      }
    }
  }
}

}  // namespace stereofuse::cli
