#include "cli/check_summary.hpp"

#include <fmt/format.h>

#include <cmath>
#include <span>

#include "core/text/time_stamp.hpp"

namespace stereofuse::cli {
namespace {

const char* word_for(Verdict verdict) {
  switch (verdict) {
    case Verdict::fine:
      return "fine";
    case Verdict::warning:
      return "warning";
    case Verdict::defect:
      return "defect";
    case Verdict::not_applicable:
      return "not_applicable";
    case Verdict::unknown:
      break;
  }
  return "unknown";
}

Json defects_json(std::span<const Defect> defects) {
  Json list = Json::array();
  for (const Defect& defect : defects) {
    Json entry{{"kind", traits_of(defect.kind).name},
               {"first_frame", defect.first_frame},
               {"last_frame", defect.last_frame},
               {"start_seconds", defect.start_seconds},
               {"end_seconds", defect.end_seconds},
               {"size", defect.size},
               {"unit", traits_of(defect.kind).unit},
               {"worst", defect.worst},
               {"worst_frame", defect.worst_frame},
               {"description", defect.description},
               {"remedy", defect.remedy}};
    if (const std::optional<VerticalParts>& parts = defect.vertical_parts) {
      entry["parts"] = {{"shift", parts->shift},
                        {"roll", parts->roll},
                        {"zoom", parts->zoom},
                        {"keystone", parts->keystone}};
    }
    list.push_back(entry);
  }
  return list;
}

Json json_of(const CheckResult& result) {
  const auto number = [](std::optional<double> value) { return value ? Json(*value) : Json(); };
  Json json{{"views", result.views},
            {"frames", result.frames},
            {"frame_rate", result.frame_rate},
            {"defects", defects_json(result.defects)},
            {"warnings", defects_json(result.warnings)}};
  for (const KindVerdict& check : result.verdicts) {
    const DefectTraits& traits = traits_of(check.kind);
    json["checks"][std::string(traits.name)] = {{"verdict", word_for(check.verdict)},
                                                {"mean", number(check.mean)},
                                                {"worst", number(check.worst)},
                                                {"limit", check.limit},
                                                {"unit", traits.unit}};
  }
  for (const CheckedShot& shot : result.shots) {
    json["shots"].push_back({{"first_frame", shot.first_frame}, {"frames", shot.frames}});
  }
  return json;
}

std::string table_of(const CheckResult& result) {
  std::string text;
  for (const KindVerdict& check : result.verdicts) {
    if (check.verdict == Verdict::not_applicable) {
      continue;
    }
    const DefectTraits& traits = traits_of(check.kind);
    text += fmt::format("{:15}{:9}", traits.name, word_for(check.verdict));
    text += check.mean
                ? fmt::format("{:6.2f}{}{} (limit {:.3g})\n",
                              std::abs(*check.mean) < 0.005 ? 0 : *check.mean,
                              traits.unit.starts_with('%') ? "" : " ", traits.unit, check.limit)
                : "  too little to go by\n";
  }
  return text;
}

std::string list_of(std::string_view label, std::span<const Defect> defects, bool is_video) {
  std::string text;
  for (const Defect& defect : defects) {
    const std::string when = is_video ? fmt::format(", {} to {}", time_stamp(defect.start_seconds),
                                                    time_stamp(defect.end_seconds))
                                      : "";
    text += fmt::format("{}: {}{}: {}\n  Remedy: {}\n", label, traits_of(defect.kind).name, when,
                        defect.description, defect.remedy);
  }
  return text;
}

}  // namespace

Outcome summarise(const CheckResult& result) {
  const bool is_video = result.frames > 1;
  const std::size_t count = result.defects.size();
  return {.json = json_of(result),
          .answer = table_of(result) + "\n" + list_of("Defect", result.defects, is_video) +
                    list_of("Warning", result.warnings, is_video) +
                    fmt::format("{} defect{} found in {} frame{}\n",
                                count == 0 ? "No" : std::to_string(count), count > 1 ? "s" : "",
                                result.frames, is_video ? "s" : ""),
          .exit_code = count == 0 ? ExitCode::done : ExitCode::problems_found};
}

}  // namespace stereofuse::cli
