#include "batch/summary/batch_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "batch/state/stored_json.hpp"
#include "core/text/printable_text.hpp"
#include "core/text/spreadsheet.hpp"

namespace stereofuse {
namespace {

Json job_result(const TakeResult& take) {
  Json result = parse_stored_json(take.record.result);
  return result.is_object() ? result : Json();
}

/// Empty where the job has no such figure.
std::string figure(const Json& result, const char* name, const char* when) {
  return result.contains(name) && result[name].contains(when) && result[name][when].is_number()
             ? fmt::format("{:.2f}", result[name][when].get<double>())
             : "";
}

std::vector<std::string> source_names(const TakeResult& take) {
  return {take.sources.begin(), take.sources.end()};
}

std::string cell(std::string_view text) {
  return csv_text(printable_text(text));
}

}  // namespace

std::string remark_on(const TakeResult& take) {
  if (take.record.state == TakeState::failed) {
    return take.record.error;
  }
  if (take.record.state == TakeState::pending) {
    return take.segments > 1
               ? fmt::format("{} of {} segments are done", take.segments_done, take.segments)
               : "";
  }
  const Json result = job_result(take);
  std::vector<std::string> parts;
  if (const std::string before = figure(result, "colour_difference", "before"); !before.empty()) {
    parts.push_back(
        fmt::format("colour {} to {}", before, figure(result, "colour_difference", "after")));
  }
  if (const std::string before = figure(result, "vertical_disparity", "before"); !before.empty()) {
    parts.push_back(
        fmt::format("vertical {} to {} px", before, figure(result, "vertical_disparity", "after")));
  }
  if (result.contains("defects")) {
    std::set<std::string> kinds;
    for (const Json& defect : result["defects"]) {
      kinds.insert(defect.value("kind", ""));
    }
    parts.insert(parts.end(), kinds.begin(), kinds.end());
  }
  if (!take.record.warnings.empty()) {
    parts.push_back(counted(take.record.warnings.size(), "warning"));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::vector<std::string> finding_lines(const TakeResult& take) {
  std::vector<std::string> lines;
  for (const auto& [tone, label, text, remedy] : take.verdict.findings) {
    if (tone <= report::Tone::warning) {
      lines.push_back(
          fmt::format("{}: {}{}{}", label, text, remedy.empty() ? "" : " Remedy: ", remedy));
    }
  }
  return lines;
}

std::string sources_text(const TakeResult& take) {
  return fmt::format("{}", fmt::join(source_names(take), " | "));
}

Json batch_json(const BatchResult& result) {
  const auto text_or_null = [](const std::string& text) {
    return text.empty() ? Json() : Json(text);
  };
  Json json{{"job", name_of(result.job)},
            {"folder", result.folder.native()},
            {"running", result.is_running},
            {"index", json_from(result.index)},
            {"takes", Json::array()},
            {"worst_first", Json::array()},
            {"unpaired", json_from(result.unpaired)},
            {"skipped", json_from(result.skipped)}};
  for (const TakeResult* take : result.worst_first()) {
    json["worst_first"].push_back(take->name);
  }
  for (const TakeResult& take : result.takes) {
    Json verdict = json_from(take.verdict);
    verdict.erase("thumbnail");
    json["takes"].push_back({{"name", take.name},
                             {"sources", source_names(take)},
                             {"files", json_from(take.files)},
                             {"paired_by", json_from(take.paired_by)},
                             {"options", json_from(take.options)},
                             {"state", name_of(take.record.state)},
                             {"verdict", verdict},
                             {"problems", take.problems},
                             {"kept", take.was_done},
                             {"outputs", take.outputs},
                             {"report", text_or_null(take.page)},
                             {"segments", take.segments},
                             {"segments_done", take.segments_done},
                             {"seconds", take.record.seconds},
                             {"error", text_or_null(take.record.error)},
                             {"warnings", take.record.warnings},
                             {"result", job_result(take)}});
  }
  return json;
}

std::string batch_csv(const BatchResult& result) {
  // The mark tells Excel that the names are UTF-8.
  std::string table =
      "\xEF\xBB\xBFname,state,sources,outputs,seconds,colour_before,colour_after,vertical_before,"
      "vertical_after,remark,verdict,findings\n";
  for (const TakeResult* next : result.worst_first()) {
    const TakeResult& take = *next;
    std::vector<std::string> findings = finding_lines(take);
    if (!take.verdict.sentence.empty()) {
      findings.insert(findings.begin(), take.verdict.sentence);
    }
    const Json found = job_result(take);
    table += fmt::format(
        "{},{},{},{},{:.1f},{},{},{},{},{},{},{}\n", cell(take.name), name_of(take.record.state),
        cell(sources_text(take)), cell(fmt::format("{}", fmt::join(take.outputs, " | "))),
        take.record.seconds, figure(found, "colour_difference", "before"),
        figure(found, "colour_difference", "after"), figure(found, "vertical_disparity", "before"),
        figure(found, "vertical_disparity", "after"), cell(remark_on(take)),
        name_of(take.verdict.tone), cell(fmt::to_string(fmt::join(findings, " | "))));
  }
  for (const auto& [state, files] :
       {std::pair{"unpaired", &result.unpaired}, {"skipped", &result.skipped}}) {
    for (const UnpairedFile& unused : *files) {
      table += fmt::format(",{},{},,,,,,,{},,\n", state, cell(unused.file.native()),
                           cell(unused.remark()));
    }
  }
  return table;
}

}  // namespace stereofuse
