#pragma once

#include <filesystem>
#include <string>

#include "batch/batch_options.hpp"
#include "batch/plan.hpp"
#include "core/job_control.hpp"

// A plan's steps as job arrays. A job gets only the folder and a number, and reads all else from
// the stored plan. All the jobs of a run share one name, by which they are found again.

namespace stereofuse {

/// Submits the stages, each to start when the one before has ended in any way, and then a job that
/// writes the tables. At most `jobs` of an array run at once, unless that is 0.
void submit_to_slurm(const Plan& plan, const SlurmOptions& options, int jobs,
                     const JobControl& control);

/// How many of a folder's jobs wait or run.
int count_slurm_jobs(const std::filesystem::path& outputs, const JobControl& control);
void wait_for_slurm(const std::filesystem::path& outputs, const JobControl& control);
/// Returns when they are gone.
void cancel_slurm_jobs(const std::filesystem::path& outputs, const JobControl& control);
/// Says that a folder has no more jobs, so that no later run needs to ask Slurm.
void forget_slurm_jobs(const std::filesystem::path& outputs);

/// Those that the running job was given on its node, or 0 if Slurm does not say.
int cores_of_slurm_job();

/// The step of the running job, whose array was given the number `first`; none for the last job.
std::optional<Step> step_of_slurm_job(const Plan& plan, int first);

}  // namespace stereofuse
