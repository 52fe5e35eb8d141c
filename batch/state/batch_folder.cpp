#include "batch/state/batch_folder.hpp"

#include <fmt/core.h>

#include <set>

#include "batch/state/take_names.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

fs::path records_folder(const fs::path& outputs, BatchJob job) {
  return state_folder(outputs) / name_of(job);
}

/// None if the folder is not there.
std::vector<fs::path> entries_of(const fs::path& folder) {
  std::error_code ignored;
  return {fs::directory_iterator(folder, ignored), {}};
}

}  // namespace

fs::path state_folder(const fs::path& outputs) {
  return outputs / ".stereofuse";
}

fs::path record_file(const Plan& plan, const Take& take) {
  return records_folder(plan.folder, plan.job) / (take.name + ".json");
}

std::map<std::string, Record> read_records(const fs::path& outputs, BatchJob job) {
  std::map<std::string, Record> records;
  for (const fs::path& file : entries_of(records_folder(outputs, job))) {
    if (file.extension() != ".json") {
      continue;
    }
    if (std::optional<Record> record = read_record(file)) {
      records.emplace(file.stem(), std::move(*record));
    }
  }
  return records;
}

bool is_current(const Record& record, const Plan& plan, const PlannedTake& take) {
  const std::string report = report_name(take);
  const bool lacks_report = record.has_succeeded() && !report.empty() &&
                            std::ranges::count(record.outputs, report, &Stamp::name) == 0;
  return record.fingerprint.recipe == take.fingerprint.recipe && !lacks_report &&
         all_hold_in(record.outputs, plan.folder);
}

fs::path work_folder(const Plan& plan, const PlannedTake& take) {
  return state_folder(plan.folder) / "work" / name_of(plan.job) /
         digest(fmt::format("{}/{}/{}/{}/{}", take.name, take.fingerprint.recipe, take.segments,
                            plan.segment_seconds, report_name(take)));
}

fs::path step_folder(const Plan& plan, const Step& step) {
  const fs::path work = work_folder(plan, plan.takes.at(step.take));
  if (step.stage == Stage::render) {
    return work / fmt::format("segment-{}", step.segment + 1);
  }
  return work / (step.stage == Stage::solve ? "solve" : "film");
}

fs::path step_record_file(const Plan& plan, const Step& step) {
  return step_folder(plan, step) += ".json";
}

bool is_done(const Plan& plan, const Step& step) {
  const std::optional<Record> record = read_record(step_record_file(plan, step));
  return record && record->has_succeeded() && all_hold_in(record->outputs, step_folder(plan, step));
}

void clean_up(const Plan& plan) {
  std::set<fs::path> useful;
  for (const PlannedTake& take : plan.takes) {
    if (!take.was_done && take.segments > 1) {
      useful.insert(work_folder(plan, take));
    }
  }
  const fs::path state = state_folder(plan.folder);
  for (const fs::path& work : entries_of(state / "work" / name_of(plan.job))) {
    if (!useful.contains(work)) {
      fs::remove_all(work);
    }
  }
  for (const Step& step : plan.steps) {
    fs::remove(step_record_file(plan, step));
  }
  fs::remove_all(state / "logs");
  const std::vector<fs::path> rest(fs::recursive_directory_iterator(state), {});
  for (const fs::path& file : rest) {
    if (file.extension() == ".part") {
      fs::remove(file);
    }
  }
}

}  // namespace stereofuse
