#pragma once

#include <optional>
#include <string>

#include "batch/batch_options.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// What the user has asked of Slurm, by `sbatch`'s options or its variables, and what the site says
/// it allows.
struct SlurmSite {
  std::string clusters;  ///< Empty for the local one.
  int cores = 1;
  bool has_memory = false;  ///< The user has asked for some.
  bool has_time = false;
  std::optional<int> max_minutes;
  int max_array = 1000;  ///< Slurm's usual MaxArraySize; 0 where there are no arrays.
  int max_tasks = 0;
};

/// Where `scontrol` or `sinfo` is missing, `sbatch`'s refusals are left to tell.
SlurmSite survey_site(const SlurmOptions& options, const JobControl& control);

}  // namespace stereofuse
