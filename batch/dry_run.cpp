#include "batch/dry_run.hpp"

#include <fcntl.h>
#include <oneapi/tbb/concurrent_set.h>
#include <oneapi/tbb/parallel_for.h>

#include <set>

#include "batch/job_flags.hpp"
#include "batch/state/publish.hpp"
#include "batch/state/take_names.hpp"
#include "core/fields/json_fields.hpp"
#include "core/text/name_order.hpp"
#include "pipeline/io/input/view.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

void check_present(const fs::path& file) {
  const FileDescriptor opened(file, O_RDONLY | O_NONBLOCK);
  if (fs::is_regular_file(file) && fs::is_empty(file)) {
    throw FileError(file, "it is empty");
  }
}

void check_view_count(const Plan& plan, const Take& take) {
  const bool is_pair_job = plan.job == BatchJob::match || plan.job == BatchJob::check;
  if (const std::size_t needed = plan.job == BatchJob::fuse ? 2 : 1;
      !is_pair_job && take.sources.size() != needed) {
    throw Error(fmt::format("{} takes {}, not {}", name_of(plan.job), counted(needed, "file"),
                            take.sources.size()));
  }

  if (is_pair_job && take.sources.size() == 1 && !packs_both_eyes(take.options)) {
    find_views({.sources = take.sources}, {});
  }
}

/// What was found sound, as takes share files and options.
using Passed = tbb::concurrent_set<std::string>;

std::vector<std::string> problems_of(const Plan& plan, const PlannedTake& take, Passed& passed) {
  std::vector<std::string> problems;
  const auto attempt = [&](const auto& check) {
    try {
      check();
      return true;
    } catch (const std::runtime_error& error) {
      problems.emplace_back(error.what());
      return false;
    }
  };
  const auto attempt_once = [&](const std::string& subject, const auto& check) {
    if (!passed.contains(subject) && attempt(check)) {
      passed.insert(subject);
    }
  };
  for (const fs::path& file : take.files) {
    attempt([&] { check_present(file); });
  }
  // Opening a still decodes it, which is much of its job.
  if (problems.empty() && !take.is_still) {
    for (const fs::path& source : take.sources) {
      attempt_once("source " + source.native(),
                   [&] { probe_views({.sources = {source}, .follow_chapters = false}); });
    }
  }
  const std::string recipe =
      fmt::format("{} {} {}", take.sources.size(), take.format, json_text(json_from(take.options)));
  if (problems.empty()) {
    attempt_once(fmt::format("views {} {}", take.sources[0].native(), recipe),
                 [&] { check_view_count(plan, take); });
  }
  for (const TakeOption& option : take.options) {
    if (option.role == Flag::Role::input_file) {
      attempt([&] { check_present(option.value); });
    }
  }
  attempt_once(recipe, [&] { JobFlags(plan.job).check_together(take); });
  std::set<std::string> names;
  for (const std::string& name : expected_outputs(take)) {
    if (!names.insert(lower_case(name)).second) {
      problems.push_back(name + " is named for two outputs");
    } else if (std::error_code unknown; fs::exists(plan.folder / name, unknown)) {
      attempt([&] { OwnedOutputs(plan, take).check(name); });
    }
  }
  return problems;
}

}  // namespace

BatchResult rehearse(const Plan& plan, const JobControl& control) {
  BatchResult result = result_of(plan);
  result.index.clear();
  Passed passed;
  tbb::parallel_for(std::size_t{0}, plan.takes.size(), [&](std::size_t index) {
    control.throw_if_stopped();
    if (!plan.takes[index].was_done) {
      result.takes[index].problems = problems_of(plan, plan.takes[index], passed);
    }
  });
  return result;
}

}  // namespace stereofuse
