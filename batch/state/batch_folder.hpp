#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>

#include "batch/plan.hpp"
#include "batch/state/record.hpp"

// Where a batch keeps its state, in a hidden folder among its outputs.

namespace stereofuse {

std::filesystem::path state_folder(const std::filesystem::path& outputs);

std::filesystem::path record_file(const Plan& plan, const Take& take);
/// The records of all takes that a job ever had in this folder, by their names.
std::map<std::string, Record> read_records(const std::filesystem::path& outputs, BatchJob job);
/// The names of all that any batch says it wrote into a folder.
std::set<std::string> batch_outputs_in(const std::filesystem::path& folder);

/// Stores what is now known of the takes that are kept, as where they lie, in the latest version.
void refresh_records(const Plan& plan);

/// Whether a record is of the take as it now is, and what it stands for is still there.
bool is_current(const Record& record, const Plan& plan, const PlannedTake& take);

/// Holds a take's files until all of them are whole. Its name changes with all that they depend on.
std::filesystem::path work_folder(const Plan& plan, const PlannedTake& take);
/// Within that, what one step writes. Its record is beside it.
std::filesystem::path step_folder(const Plan& plan, const Step& step);
std::filesystem::path step_record_file(const Plan& plan, const Step& step);
/// Whether a step that leads up to the join need not run again.
bool is_done(const Plan& plan, const Step& step);

/// Removes what runs that were cut off have left, but for the finished steps that `plan` can use.
void clean_up(const Plan& plan);

}  // namespace stereofuse
