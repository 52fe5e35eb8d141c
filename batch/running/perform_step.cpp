#include "batch/running/perform_step.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cstring>

#include "batch/running/child_process.hpp"
#include "batch/running/step_command.hpp"
#include "batch/state/batch_folder.hpp"
#include "batch/state/publish.hpp"
#include "batch/state/stored_json.hpp"
#include "batch/state/take_names.hpp"
#include "core/files/text_file.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

constexpr int found_defects = 3;

/// Makes the names of a step's files those that they will have among the outputs.
std::string without_work_folder(std::string text, const Plan& plan, const Step& step) {
  const std::string detour = step_folder(plan, step).lexically_relative(plan.folder) / "";
  for (std::size_t at = 0; (at = text.find(detour, at)) != std::string::npos;) {
    text.erase(at, detour.size());
  }
  return text;
}

void add_warning(Record& record, const std::string& warning) {
  if (std::ranges::count(record.warnings, warning) == 0) {
    record.warnings.push_back(warning);
  }
}

void read_outcome(const ChildResult& child, const Plan& plan, const Step& step, Record& record) {
  for (const std::string& warning : child.warnings) {
    add_warning(record, without_work_folder(warning, plan, step));
  }
  if (child.signal != 0) {
    throw Error(
        fmt::format("it was ended by signal {} ({})", child.signal, strsignal(child.signal)));
  }
  if (child.exit_code != 0 && child.exit_code != found_defects) {
    throw Error(child.failure.empty() ? fmt::format("it ended with exit code {}", child.exit_code)
                                      : without_work_folder(child.failure, plan, step));
  }
  record.state = child.exit_code == 0 ? TakeState::done : TakeState::defects;
  Json result = parse_stored_json(without_work_folder(child.out, plan, step));
  if (result.is_object()) {
    if (const Json verdict = result.value("verdict", Json()); !verdict.is_null()) {
      read_json(verdict, record.verdict);
    }
    result.erase("verdict");
    result.erase("settings");
    record.result = result.dump();
  }
}

/// Returns the files that the step wrote.
std::vector<Stamp> run_program(const Plan& plan, const Step& step, const JobControl& control,
                               Record& record) {
  const fs::path folder = step_folder(plan, step);
  fs::remove_all(folder);
  fs::create_directories(folder);
  const std::vector<std::string> command = step_command(plan, step, control.thread_count());
  if (command.empty()) {
    record.state = TakeState::done;
    return {};
  }
  read_outcome(run_child(command, control), plan, step, record);
  if (const fs::path report = folder / report_name(plan.takes[step.take]);
      fs::is_regular_file(report)) {
    write_whole_file(report, without_work_folder(read_file_bytes(report, 1 << 30), plan, step));
  }
  return seal_files(folder);
}

/// The record of a step that must have run before.
Record finished(const Plan& plan, const Step& step) {
  const std::string name =
      step.stage == Stage::solve
          ? "the solve"
          : fmt::format("segment {} of {}", step.segment + 1, plan.takes[step.take].segments);
  const std::optional<Record> record = read_record(step_record_file(plan, step));
  if (record && record->state == TakeState::failed) {
    throw Error(step.stage == Stage::solve ? record->error : name + ": " + record->error);
  }
  if (!record || !all_hold_in(record->outputs, step_folder(plan, step))) {
    throw Error(name + " did not finish");
  }
  return *record;
}

/// Adds the solve and the segments to `record`, and returns the outputs that the solve made.
std::vector<SealedFile> gather_parts(const Plan& plan, std::size_t index, Record& record) {
  const PlannedTake& take = plan.takes[index];
  const Step solve{index, Stage::solve};
  std::vector<Record> parts{finished(plan, solve)};
  for (int segment = 0; segment < take.segments; ++segment) {
    parts.push_back(finished(plan, {index, Stage::render, segment}));
  }
  for (const Record& part : parts) {
    record.seconds += part.seconds;
    for (const std::string& warning : part.warnings) {
      add_warning(record, warning);
    }
  }
  record.verdict = parts.front().verdict;
  std::vector<SealedFile> files;
  for (const Stamp& stamp : parts.front().outputs) {
    if (stamp.name != solve_file_of(plan, index).filename() ||
        value_of("save-solve", take.options)) {
      files.push_back({step_folder(plan, solve), stamp});
    }
  }
  return files;
}

bool is_last(const Step& step) {
  return step.stage == Stage::whole || step.stage == Stage::join;
}

void attempt(const Plan& plan, const Step& step, const JobControl& control, Record& record) {
  const auto start = std::chrono::steady_clock::now();
  const PlannedTake& take = plan.takes[step.take];
  const OwnedOutputs outputs(plan, take);
  for (const std::string& name : expected_outputs(take)) {
    outputs.check(name);
  }
  std::vector<SealedFile> files;
  if (step.stage == Stage::render) {
    finished(plan, {step.take, Stage::solve});
  } else if (step.stage == Stage::join) {
    files = gather_parts(plan, step.take, record);
  }
  record.outputs = run_program(plan, step, control, record);
  record.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (!is_last(step)) {
    write_record(record, step_record_file(plan, step));
    return;
  }
  for (const Stamp& stamp : record.outputs) {
    files.insert(files.begin(), {step_folder(plan, step), stamp});
  }
  outputs.publish(record, files);
  std::error_code left_for_the_next_run;
  fs::remove_all(work_folder(plan, take), left_for_the_next_run);
}

}  // namespace

Record perform_step(const Plan& plan, const Step& step, const JobControl& control) {
  const PlannedTake& take = plan.takes[step.take];
  Record record{.fingerprint = take.fingerprint};
  try {
    attempt(plan, step, control, record);
    return record;
  } catch (const std::runtime_error& error) {
    record.state = TakeState::failed;
    record.error = error.what();
    record.outputs.clear();
  }
  std::error_code ignored;
  fs::remove_all(step.stage == Stage::whole ? work_folder(plan, take) : step_folder(plan, step),
                 ignored);
  control.throw_if_stopped();
  if (is_last(step)) {
    OwnedOutputs(plan, take).publish(record, {});
  } else {
    write_record(record, step_record_file(plan, step));
  }
  return record;
}

}  // namespace stereofuse
