#include "batch/summary/batch_result.hpp"

#include <fmt/format.h>

#include "batch/state/batch_folder.hpp"
#include "batch/state/take_names.hpp"
#include "core/text/phrases.hpp"

namespace stereofuse {
namespace {

TakeResult result_of(const Plan& plan, std::size_t index) {
  const PlannedTake& take = plan.takes[index];
  TakeResult result{.name = take.name,
                    .sources = take.sources,
                    .was_done = take.was_done,
                    .segments = take.segments};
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
    result.report = report;
  }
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
  return fmt::format("{}{}{}{}", counted(takes.size(), "take"), parts.empty() ? "" : ": ",
                     fmt::join(parts, ", "),
                     unpaired.empty() ? "" : "; " + counted(unpaired.size(), "file") + " unpaired");
}

BatchResult result_of(const Plan& plan) {
  BatchResult result{.job = plan.job, .folder = plan.folder, .unpaired = plan.unpaired};
  for (std::size_t index = 0; index < plan.takes.size(); ++index) {
    result.takes.push_back(result_of(plan, index));
  }
  return result;
}

}  // namespace stereofuse
