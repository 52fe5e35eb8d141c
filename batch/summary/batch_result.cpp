#include "batch/summary/batch_result.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "batch/state/batch_folder.hpp"
#include "batch/state/take_names.hpp"
#include "core/text/phrases.hpp"

namespace stereofuse {
namespace {

using report::Tone;

report::Judgement verdict_on(const TakeResult& take, BatchJob job) {
  const Record& record = take.record;
  if (!record.has_succeeded()) {
    return {record.state == TakeState::failed ? Tone::bad : Tone::unknown, record.error};
  }
  const bool has_nothing_to_judge = job == BatchJob::develop || job == BatchJob::grade;
  report::Judgement verdict = record.verdict.value_or(
      has_nothing_to_judge ? report::Judgement{Tone::good}
                           : report::Judgement{Tone::unknown, "It was not judged"});
  for (const std::string& warning : record.warnings) {
    if (std::ranges::count(verdict.findings, warning, &report::Finding::text) == 0) {
      verdict.findings.push_back({Tone::warning, "Warning", warning});
    }
    verdict.tone = std::min(verdict.tone, Tone::warning);
  }
  std::ranges::stable_sort(verdict.findings, {}, &report::Finding::tone);
  return verdict;
}

TakeResult result_of(const Plan& plan, std::size_t index) {
  const PlannedTake& take = plan.takes[index];
  TakeResult result{take};
  const std::optional<Record> record = read_record(record_file(plan, take));
  if (record && is_current(*record, plan, take)) {
    result.record = *record;
  }
  for (const Stamp& stamp : result.record.outputs) {
    result.outputs.push_back(stamp.name);
  }
  if (result.record.state == TakeState::pending) {
    result.outputs = expected_outputs(take);
  }
  if (const std::string report = report_name(take);
      std::erase(result.outputs, report) > 0 && result.record.has_succeeded()) {
    result.page = report;
  }
  if (!take.doubt.empty()) {
    result.record.warnings.insert(result.record.warnings.begin(), take.doubt);
  }
  result.verdict = verdict_on(result, plan.job);
  for (int segment = 0; segment < take.segments; ++segment) {
    if (result.record.has_succeeded() || is_done(plan, {index, Stage::render, segment})) {
      ++result.segments_done;
    }
  }
  return result;
}

}  // namespace

int BatchResult::count(TakeState state) const {
  return static_cast<int>(std::ranges::count_if(
      takes, [&](const TakeResult& take) { return take.record.state == state; }));
}

bool BatchResult::has_problems() const {
  return !unpaired.empty() || count(TakeState::done) < std::ssize(takes);
}

std::vector<const TakeResult*> BatchResult::worst_first() const {
  std::vector<const TakeResult*> sorted(takes.size());
  std::ranges::transform(takes, sorted.begin(), [](const TakeResult& take) { return &take; });
  std::ranges::stable_sort(sorted, {}, [](const TakeResult* take) {
    return std::pair(take->verdict.tone, take->record.has_succeeded());
  });
  return sorted;
}

Tone BatchResult::worst_tone() const {
  return takes.empty() ? Tone::good : worst_first().front()->verdict.tone;
}

std::string BatchResult::headline() const {
  std::vector<std::string> parts;
  for (const auto& [state, words] : {std::pair{TakeState::done, "done"},
                                     {TakeState::defects, "with defects"},
                                     {TakeState::failed, "failed"},
                                     {TakeState::pending, "to do"}}) {
    if (const int number = count(state); number > 0) {
      parts.push_back(fmt::format("{} {}", number, words));
    }
  }
  std::string text = fmt::format("{}{}{}", counted(takes.size(), "take"), parts.empty() ? "" : ": ",
                                 fmt::join(parts, ", "));
  const auto add = [&](std::ptrdiff_t number, const std::string& words) {
    text += number > 0 ? "; " + words : "";
  };
  add(std::ssize(unpaired), counted(unpaired.size(), "file") + " unpaired");
  add(std::ssize(skipped), fmt::format("{} skipped", skipped.size()));
  for (const auto& [tone, words] : {std::pair{Tone::bad, "judged bad"},
                                    {Tone::warning, "with warnings"},
                                    {Tone::unknown, "not confirmed"}}) {
    const auto number = std::ranges::count_if(takes, [wanted = tone](const TakeResult& take) {
      return take.record.has_succeeded() && take.verdict.tone == wanted;
    });
    add(number, fmt::format("{} {}", number, words));
  }
  const auto doomed =
      std::ranges::count_if(takes, [](const TakeResult& take) { return !take.problems.empty(); });
  add(doomed, fmt::format("{} would fail", doomed));
  return text;
}

BatchResult result_of(const Plan& plan) {
  BatchResult result{
      .job = plan.job, .folder = plan.folder, .unpaired = plan.unpaired, .skipped = plan.skipped};
  if (std::error_code unknown; std::filesystem::exists(plan.folder / "index.html", unknown)) {
    result.index = plan.folder / "index.html";
  }
  for (std::size_t index = 0; index < plan.takes.size(); ++index) {
    result.takes.push_back(result_of(plan, index));
  }
  return result;
}

}  // namespace stereofuse
