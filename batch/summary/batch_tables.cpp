#include "batch/summary/batch_tables.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "core/text/printable_text.hpp"
#include "core/text/spreadsheet.hpp"

namespace stereofuse {
namespace {

using Json = nlohmann::ordered_json;

Json job_result(const TakeResult& take) {
  Json result = Json::parse(take.record.result, nullptr, /*allow_exceptions=*/false);
  return result.is_object() ? result : Json();
}

/// Empty where the job has no such figure.
std::string figure(const Json& result, const char* name, const char* when) {
  return result.contains(name) && result[name].contains(when)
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
  if (const std::size_t count = take.record.warnings.size(); count > 0) {
    parts.push_back(fmt::format("{} warning{}", count, count > 1 ? "s" : ""));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string sources_text(const TakeResult& take) {
  return fmt::format("{}", fmt::join(source_names(take), " | "));
}

std::string batch_json(const BatchResult& result) {
  const auto text_or_null = [](const std::string& text) {
    return text.empty() ? Json() : Json(text);
  };
  Json json{{"job", name_of(result.job)},
            {"folder", result.folder.native()},
            {"running", result.is_running},
            {"takes", Json::array()},
            {"unpaired", Json::array()}};
  for (const TakeResult& take : result.takes) {
    json["takes"].push_back({{"name", take.name},
                             {"sources", source_names(take)},
                             {"state", name_of(take.record.state)},
                             {"kept", take.was_done},
                             {"outputs", take.outputs},
                             {"report", text_or_null(take.report)},
                             {"segments", take.segments},
                             {"segments_done", take.segments_done},
                             {"seconds", take.record.seconds},
                             {"error", text_or_null(take.record.error)},
                             {"warnings", take.record.warnings},
                             {"result", job_result(take)}});
  }
  for (const UnpairedFile& unpaired_file : result.unpaired) {
    json["unpaired"].push_back(
        {{"file", unpaired_file.file.native()}, {"reason", unpaired_file.reason}});
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string batch_csv(const BatchResult& result) {
  // The mark tells Excel that the names are UTF-8.
  std::string table =
      "\xEF\xBB\xBFname,state,sources,outputs,seconds,colour_before,colour_after,vertical_before,"
      "vertical_after,remark\n";
  for (const TakeResult& take : result.takes) {
    const Json found = job_result(take);
    table += fmt::format(
        "{},{},{},{},{:.1f},{},{},{},{},{}\n", cell(take.name), name_of(take.record.state),
        cell(sources_text(take)), cell(fmt::format("{}", fmt::join(take.outputs, " | "))),
        take.record.seconds, figure(found, "colour_difference", "before"),
        figure(found, "colour_difference", "after"), figure(found, "vertical_disparity", "before"),
        figure(found, "vertical_disparity", "after"), cell(remark_on(take)));
  }
  for (const UnpairedFile& unpaired_file : result.unpaired) {
    table += fmt::format(",unpaired,{},,,,,,,{}\n", cell(unpaired_file.file.native()),
                         cell(unpaired_file.reason));
  }
  return table;
}

}  // namespace stereofuse
