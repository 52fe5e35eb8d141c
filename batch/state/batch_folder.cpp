#include "batch/state/batch_folder.hpp"

#include <fmt/format.h>

#include <set>

#include "batch/state/stored_json.hpp"
#include "batch/state/take_names.hpp"
#include "core/files/text_file.hpp"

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

/// A record of version 1 has no verdict, but its report shows the tone.
std::optional<report::Judgement> verdict_on_page(const fs::path& file) {
  const std::string page = read_file_bytes(file, max_state_bytes);
  for (const auto& [tone, name] : enum_names(report::Tone{})) {
    if (page.find(fmt::format("class=\"verdict {}\"", name)) != std::string::npos) {
      return report::Judgement{tone, "See its report"};
    }
  }
  return std::nullopt;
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

std::set<std::string> batch_outputs_in(const fs::path& folder) {
  std::set<std::string> names;
  try {
    for (const auto& job : enum_names(BatchJob{})) {
      for (const auto& [take, record] : read_records(folder, job.value)) {
        for (const auto* stamps : {&record.outputs, &record.earlier}) {
          std::ranges::transform(*stamps, std::inserter(names, names.end()), &Stamp::name);
        }
      }
    }
    // A copy made with * has the table, but not the hidden folder.
    if (fs::is_regular_file(folder / "batch.json")) {
      const Json table = parse_stored_json(read_file_bytes(folder / "batch.json", max_state_bytes));
      for (const Json& take : table.at("takes")) {
        names.merge(take.at("outputs").get<std::set<std::string>>());
      }
    }
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): it is then some other file.
  }
  return names;
}

void refresh_records(const Plan& plan) {
  for (const PlannedTake& take : plan.takes) {
    std::optional<Record> record =
        take.was_done ? read_record(record_file(plan, take)) : std::nullopt;
    if (!record || json_from(record->fingerprint) == json_from(take.fingerprint)) {
      continue;
    }
    if (const std::string page = report_name(take); !record->verdict && !page.empty()) {
      record->verdict = verdict_on_page(plan.folder / page);
    }
    record->fingerprint = take.fingerprint;
    write_record(*record, record_file(plan, take));
  }
}

bool is_current(const Record& record, const Plan& plan, const PlannedTake& take) {
  const std::string report = report_name(take);
  const bool lacks_report = record.has_succeeded() && !report.empty() &&
                            std::ranges::count(record.outputs, report, &Stamp::name) == 0;
  return record.fingerprint.has_recipe_of(take.fingerprint) && !lacks_report &&
         all_hold_in(record.outputs, plan.folder);
}

fs::path work_folder(const Plan& plan, const PlannedTake& take) {
  return state_folder(plan.folder) / "work" / name_of(plan.job) /
         digest(fmt::format("{}/{}/{}/{}/{}", take.name, take.fingerprint.timed_recipe,
                            take.segments, plan.segment_seconds, report_name(take)));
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
