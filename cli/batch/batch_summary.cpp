#include "cli/batch/batch_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "batch/summary/batch_tables.hpp"
#include "core/text/text_table.hpp"

namespace stereofuse::cli {
namespace {

Outcome outcome_of(const BatchResult& result, std::vector<TextRow> rows) {
  for (const UnpairedFile& unpaired_file : result.unpaired) {
    rows.push_back({"unpaired", unpaired_file.file, unpaired_file.reason});
  }
  return {.json = Json::parse(batch_json(result)),
          .answer = text_table(rows) + result.headline() +
                    (result.is_running ? "; still running\n" : "\n")};
}

}  // namespace

Outcome summarise_plan(const BatchResult& result) {
  std::vector<TextRow> rows;
  rows.reserve(result.takes.size());
  for (const TakeResult& take : result.takes) {
    rows.push_back(
        {take.was_done ? "kept" : "to do",
         take.outputs.empty() ? take.name : fmt::format("{}", fmt::join(take.outputs, ", ")),
         "from " + sources_text(take) +
             (take.segments > 1 ? fmt::format(", in {} segments", take.segments) : "")});
  }
  return outcome_of(result, std::move(rows));
}

Outcome summarise(const BatchResult& result) {
  std::vector<TextRow> rows;
  rows.reserve(result.takes.size());
  for (const TakeResult& take : result.takes) {
    const TakeState state = take.record.state;
    const char* word = state == TakeState::done && take.was_done ? "kept" : name_of(state);
    rows.push_back({state == TakeState::pending ? "to do" : word, take.name, remark_on(take)});
  }
  Outcome outcome = outcome_of(result, std::move(rows));
  if (!result.is_running && result.has_problems()) {
    outcome.exit_code = ExitCode::problems_found;
  }
  return outcome;
}

}  // namespace stereofuse::cli
