#pragma once

#include <filesystem>

#include "batch/batch_options.hpp"
#include "batch/summary/batch_result.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// Does what earlier runs in the folder have left to do, or has Slurm do it.
BatchResult batch(const BatchOptions& options, const JobControl& control);

/// How far the last run in a folder of outputs has come.
BatchResult batch_status(const std::filesystem::path& outputs, const JobControl& control);

/// Ends a folder's jobs on Slurm. What they have finished is kept for the next run.
BatchResult cancel_batch(const std::filesystem::path& outputs, const JobControl& control);

/// The work of one job on Slurm. Changes the current folder to that of the run, and throws if a
/// step fails.
void run_slurm_job(const std::filesystem::path& outputs, const SlurmShare& share,
                   const JobControl& control);

}  // namespace stereofuse
