#include "batch/running/slurm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <random>
#include <thread>

#include "batch/running/child_process.hpp"
#include "batch/state/batch_folder.hpp"
#include "core/files/text_file.hpp"
#include "core/text/spreadsheet.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

/// Slurm's usual MaxArraySize.
constexpr std::size_t longest_array = 1000;

fs::path name_file(const fs::path& outputs) {
  return state_folder(outputs) / "slurm-name";
}

std::optional<std::string> job_name(const fs::path& outputs) {
  std::error_code ignored;
  return fs::exists(name_file(outputs), ignored)
             ? std::optional(read_file_bytes(name_file(outputs), 256))
             : std::nullopt;
}

std::string answer_of(const Words& command, const JobControl& control) {
  // With no progress: sbatch would hand its variable on to the jobs.
  ChildResult child = run_child(command, {.stop_requested = control.stop_requested});
  if (child.exit_code != 0) {
    std::ranges::replace(child.err, '\n', ' ');
    throw Error(fmt::format("{} failed: {}", command.front(),
                            child.err.substr(0, child.err.find_last_not_of(' ') + 1)));
  }
  return child.out;
}

int number_in_variable(const char* name) {
  const char* text = std::getenv(name);
  return static_cast<int>(number_in(text != nullptr ? text : "").value_or(0));
}

std::vector<Step> steps_by_stage(const Plan& plan) {
  std::vector<Step> steps = plan.steps;
  std::ranges::stable_sort(steps, {}, &Step::stage);
  return steps;
}

class Submitter {
 public:
  Submitter(const Plan& plan, const SlurmOptions& options, const JobControl& control)
      : plan_(plan), options_(options), control_(control), folder_(fs::absolute(plan.folder)) {
    std::random_device source;
    name_ = fmt::format("stereofuse-{:08x}{:08x}", source(), source());
    write_whole_file(script(), "#!/bin/sh\nexec \"$@\"\n");
    fs::create_directories(logs());
    write_whole_file(name_file(folder_), name_);
  }

  /// Returns the job's number.
  [[nodiscard]] std::string submit(std::size_t first, const Words& after,
                                   const Words& flags) const {
    Words command{"sbatch"};
    command.insert(command.end(), options_.sbatch_arguments.begin(),
                   options_.sbatch_arguments.end());
    command.insert(command.end(), flags.begin(), flags.end());
    if (!after.empty()) {
      command.push_back(fmt::format("--dependency=afterany:{}", fmt::join(after, ":")));
    }
    command.insert(
        command.end(),
        {"--parsable", "--job-name=" + name_, "--chdir=" + logs().native(), script(), plan_.program,
         "batch", "--output=" + folder_.native(), fmt::format("--slurm-task={}", first)});
    const std::string answer = answer_of(command, control_);
    return answer.substr(0, answer.find_first_of(";\n"));
  }

 private:
  [[nodiscard]] fs::path script() const { return state_folder(folder_) / "slurm-task.sh"; }
  [[nodiscard]] fs::path logs() const { return state_folder(folder_) / "logs"; }

  const Plan& plan_;
  const SlurmOptions& options_;
  const JobControl& control_;
  fs::path folder_;
  std::string name_;
};

void submit_stages(const Submitter& submitter, const std::vector<Step>& steps, int jobs) {
  const std::string throttle = jobs > 0 ? fmt::format("%{}", jobs) : "";
  Words all;
  Words previous;
  for (const Stage stage : {Stage::whole, Stage::solve, Stage::render, Stage::join}) {
    const auto range = std::ranges::equal_range(steps, stage, {}, &Step::stage);
    const std::size_t end = range.end() - steps.begin();
    Words arrays;
    for (std::size_t first = range.begin() - steps.begin(); first < end; first += longest_array) {
      const std::size_t count = std::min(longest_array, end - first);
      arrays.push_back(
          submitter.submit(first, previous, {fmt::format("--array=0-{}{}", count - 1, throttle)}));
    }
    all.insert(all.end(), arrays.begin(), arrays.end());
    if (stage != Stage::whole && !arrays.empty()) {
      previous = arrays;
    }
  }
  std::ignore = submitter.submit(steps.size(), all, {});
}

}  // namespace

void submit_to_slurm(const Plan& plan, const SlurmOptions& options, int jobs,
                     const JobControl& control) {
  answer_of({"sbatch", "--version"}, control);
  try {
    submit_stages(Submitter(plan, options, control), steps_by_stage(plan), jobs);
  } catch (const Error&) {
    try {
      cancel_slurm_jobs(plan.folder, {});
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the first cause says more.
    }
    throw;
  }
}

int count_slurm_jobs(const fs::path& outputs, const JobControl& control) {
  const std::optional<std::string> name = job_name(outputs);
  if (!name) {
    return 0;
  }
  try {
    const std::string lines = answer_of(
        {"squeue", "--all", "--array", "--noheader", "--format=%i", "--name=" + *name}, control);
    return static_cast<int>(std::ranges::count(lines, '\n'));
  } catch (const Error& error) {
    control.throw_if_stopped();
    throw FileError(name_file(outputs), fmt::format("cannot ask for the jobs of this name ({}); if "
                                                    "they have ended, remove the file",
                                                    error.what()));
  }
}

void wait_for_slurm(const fs::path& outputs, const JobControl& control) {
  // Ever more seldom, as the controller serves a whole cluster.
  for (int tenths = 2; count_slurm_jobs(outputs, control) > 0; tenths = std::min(tenths + 1, 300)) {
    for (int tenth = 0; tenth < tenths; ++tenth) {
      control.throw_if_stopped();
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
  }
  forget_slurm_jobs(outputs);
}

void cancel_slurm_jobs(const fs::path& outputs, const JobControl& control) {
  if (const std::optional<std::string> name = job_name(outputs)) {
    // Those that wait go first, lest the end of the others start them.
    answer_of({"scancel", "--state=PENDING", "--name=" + *name}, control);
    answer_of({"scancel", "--name=" + *name}, control);
    wait_for_slurm(outputs, control);
  }
}

void forget_slurm_jobs(const fs::path& outputs) {
  fs::remove(name_file(outputs));
}

int cores_of_slurm_job() {
  return number_in_variable("SLURM_CPUS_ON_NODE");
}

std::optional<Step> step_of_slurm_job(const Plan& plan, int first) {
  const std::vector<Step> steps = steps_by_stage(plan);
  const auto index = static_cast<std::size_t>(first) + number_in_variable("SLURM_ARRAY_TASK_ID");
  return index < steps.size() ? std::optional(steps[index]) : std::nullopt;
}

}  // namespace stereofuse
