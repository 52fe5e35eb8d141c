#include "batch/batch.hpp"

#include <fmt/core.h>

#include "batch/planning.hpp"
#include "batch/running/local_run.hpp"
#include "batch/running/perform_step.hpp"
#include "batch/running/slurm.hpp"
#include "batch/state/batch_folder.hpp"
#include "batch/state/folder_lock.hpp"
#include "batch/state/plan_file.hpp"
#include "batch/state/publish.hpp"
#include "batch/summary/batch_index.hpp"
#include "batch/summary/batch_tables.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

BatchResult write_tables(const Plan& plan, const JobControl& control) {
  BatchResult result = result_of(plan);
  const fs::path tables = state_folder(plan.folder) / "tables";
  const fs::path work = tables / "work";
  fs::remove_all(work);
  write_whole_file(work / "index.html", batch_index(result));
  write_whole_file(work / "batch.csv", batch_csv(result));
  write_whole_file(work / "batch.json", batch_json(result));
  // Never with --overwrite: a file of the user's called batch.csv may well be the manifest.
  const Plan sparing{.folder = plan.folder};
  for (const Stamp& stamp : seal_files(work)) {
    try {
      OwnedOutputs(sparing, tables / (stamp.name + ".json"))
          .publish({.state = TakeState::done}, std::array{SealedFile{work, stamp}});
    } catch (const FileError&) {
      control.warn((plan.folder / stamp.name).string() +
                   " is not as a batch wrote it, so it stays as it is");
    }
  }
  fs::remove_all(work);
  return result;
}

/// Lest an old failure be taken for one of this run.
void forget_failures(const Plan& plan) {
  for (const PlannedTake& take : plan.takes) {
    if (take.was_done) {
      continue;
    }
    if (const std::optional<Record> record = read_record(record_file(plan, take));
        record && record->state == TakeState::failed) {
      OwnedOutputs(plan, take).publish({.fingerprint = take.fingerprint}, {});
    }
  }
}

Plan prepare(const BatchOptions& options, const JobControl& control) {
  if (count_slurm_jobs(options.folder, control) > 0) {
    throw FileError(options.folder,
                    "Slurm is still at work on this folder; see batch --status or --cancel");
  }
  forget_slurm_jobs(options.folder);
  Plan plan = make_plan(options, control);
  clean_up(plan);
  forget_failures(plan);
  write_plan(plan);
  for (const UnpairedFile& unpaired_file : plan.unpaired) {
    control.warn(fmt::format("{}: {}", unpaired_file.file.string(), unpaired_file.reason));
  }
  return plan;
}

}  // namespace

BatchResult batch(const BatchOptions& options, const JobControl& control) {
  for (const fs::path& root : options.roots) {
    if (std::error_code failure; !fs::exists(fs::status(root, failure))) {
      throw FileError(root, "cannot open: " + failure.message());
    }
  }
  if (options.dry_run) {
    return result_of(make_plan(options, control));
  }
  const FolderLock lock(options.folder, control);
  const Plan plan = prepare(options, control);
  if (!options.slurm || plan.steps.empty()) {
    run_locally(plan, options.jobs, control);
    return write_tables(plan, control);
  }
  submit_to_slurm(plan, *options.slurm, options.jobs, control);
  control.note(fmt::format("Slurm has {} jobs to run", plan.steps.size() + 1));
  if (options.slurm->waits) {
    wait_for_slurm(plan.folder, control);
    return write_tables(plan, control);
  }
  BatchResult result = result_of(plan);
  result.is_running = true;
  return result;
}

BatchResult batch_status(const fs::path& outputs, const JobControl& control) {
  const Plan plan = read_plan(outputs);
  const bool is_running = FolderLock::is_held(outputs) || count_slurm_jobs(outputs, control) > 0;
  BatchResult result = result_of(plan);
  result.is_running = is_running;
  return result;
}

BatchResult cancel_batch(const fs::path& outputs, const JobControl& control) {
  if (count_slurm_jobs(outputs, control) == 0) {
    control.warn("Slurm has no job for " + outputs.string());
  }
  cancel_slurm_jobs(outputs, control);
  return batch_status(outputs, control);
}

void run_slurm_job(const fs::path& outputs, int first, const JobControl& control) {
  const Plan plan = read_plan(fs::absolute(outputs));
  fs::current_path(plan.working_folder);
  if (const std::optional<Step> step = step_of_slurm_job(plan, first)) {
    const JobControl allotted{.threads = cores_of_slurm_job(),
                              .on_progress = [](const Progress&) {},
                              .stop_requested = control.stop_requested};
    if (const Record record = perform_step(plan, *step, allotted); !record.has_succeeded()) {
      throw Error(plan.takes[step->take].name + ": " + record.error);
    }
  } else {
    write_tables(plan, control);
    forget_slurm_jobs(plan.folder);
  }
}

}  // namespace stereofuse
