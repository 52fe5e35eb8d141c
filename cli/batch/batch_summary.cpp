#include "cli/batch/batch_summary.hpp"

#include <fmt/ranges.h>

#include <map>

#include "batch/summary/batch_tables.hpp"
#include "cli/manual/help.hpp"
#include "core/text/printable_text.hpp"
#include "core/text/shell_words.hpp"
#include "core/text/text_table.hpp"

namespace stereofuse::cli {
namespace {

Outcome outcome_of(const BatchResult& result, std::vector<TextRow> rows) {
  constexpr int max_of_a_reason = 10;
  for (const UnpairedFile& unused : result.unpaired) {
    rows.push_back({"unpaired", unused.file, unused.remark()});
  }
  std::map<std::string, int> reasons;
  for (const UnpairedFile& unused : result.skipped) {
    if (++reasons[unused.reason] <= max_of_a_reason) {
      rows.push_back({"skipped", unused.file, unused.remark()});
    }
  }
  for (const auto& [reason, count] : reasons) {
    if (count > max_of_a_reason) {
      rows.push_back(
          {"skipped", fmt::format("{} more, as --json lists", count - max_of_a_reason), reason});
    }
  }
  const std::string ending = result.is_running ? "; still running\n"
                             : result.index.empty()
                                 ? "\n"
                                 : "\nOpen " + printable_text(result.index.native()) + '\n';
  return {.json = batch_json(result), .answer = text_table(rows) + result.headline() + ending};
}

void add_details(const TakeResult& take, std::vector<TextRow>& rows) {
  constexpr std::size_t max_chapters_shown = 30;
  if (take.files.size() > take.sources.size()) {
    const std::vector<std::string> files(take.files.begin(), take.files.end());
    rows.push_back({"", "",
                    files.size() > max_chapters_shown ? counted(files.size(), "file")
                                                      : "chapters: " + listed(files)});
  }
  std::vector<std::string> words;
  for (const TakeOption& option : take.options) {
    if (option.name != "report") {
      words.push_back(fmt::format("--{}={}", option.name, option.value));
    }
  }
  if (!words.empty()) {
    rows.push_back({"", "", "with " + shell_command(words)});
  }
  if (!take.doubt.empty()) {
    rows.push_back({"", "", "warning: " + take.doubt});
  }
  for (const std::string& problem : take.problems) {
    rows.push_back({"", "", "problem: " + problem});
  }
}

}  // namespace

Outcome summarise_plan(BatchResult result) {
  std::vector<TextRow> rows;
  bool would_fail = false;
  for (TakeResult& take : result.takes) {
    std::ranges::transform(take.problems, take.problems.begin(), with_flags);
    would_fail = would_fail || !take.problems.empty();
    rows.push_back(
        {take.was_done           ? "kept"
         : take.problems.empty() ? "to do"
                                 : "will fail",
         take.outputs.empty() ? take.name : fmt::format("{}", fmt::join(take.outputs, ", ")),
         "from " + sources_text(take) +
             (take.paired_by ? fmt::format(", paired by {}", name_of(*take.paired_by)) : "") +
             (take.segments > 1 ? fmt::format(", in {} segments", take.segments) : "")});
    add_details(take, rows);
  }
  Outcome outcome = outcome_of(result, std::move(rows));
  outcome.exit_code = would_fail ? ExitCode::problems_found : ExitCode::done;
  return outcome;
}

Outcome summarise(const BatchResult& result, std::optional<report::Tone> failing_tone) {
  std::vector<TextRow> rows;
  for (const TakeResult* take : result.worst_first()) {
    const TakeState state = take->record.state;
    const std::string word(state == TakeState::pending                  ? "to do"
                           : state == TakeState::done && take->was_done ? "kept"
                                                                        : name_of(state));
    std::vector<std::string> lines = finding_lines(*take);
    if (take->record.has_succeeded() && !take->verdict.sentence.empty()) {
      lines.insert(lines.begin(),
                   fmt::format("{}: {}", name_of(take->verdict.tone), take->verdict.sentence));
    }
    if (const std::string remark = remark_on(*take); !remark.empty() || lines.empty()) {
      lines.push_back(remark);
    }
    for (std::size_t i = 0; i < lines.size(); ++i) {
      rows.push_back({i == 0 ? word : "", i == 0 ? take->name : "", lines[i]});
    }
  }
  Outcome outcome = outcome_of(result, std::move(rows));
  if (!result.is_running && (result.has_problems() || result.worst_tone() <= failing_tone)) {
    outcome.exit_code = ExitCode::problems_found;
  }
  return outcome;
}

}  // namespace stereofuse::cli
