#include "cli/match_summary.hpp"

#include <fmt/core.h>

#include "cli/delivery_summary.hpp"

namespace stereofuse::cli {
namespace {

Json as_json(const MatchResult& result) {
  Json json{{"views", Json::array()}, {"colour_difference", nullptr}, {"shots", Json::array()}};
  for (const ViewResult& view : result.views) {
    json["views"].push_back({{"name", view.name}, {"offset_frames", view.offset_frames}});
  }
  if (const auto& difference = result.colour_difference) {
    json["colour_difference"] = {{"before", difference->before}, {"after", difference->after}};
  }
  for (const Shot& shot : result.shots) {
    json["shots"].push_back({{"first_frame", shot.first_frame}, {"frames", shot.frames}});
  }
  json["output"] = delivery_json(result.output);
  return json;
}

std::string as_text(const MatchResult& result) {
  std::string text;
  if (const auto& difference = result.colour_difference) {
    text += fmt::format(
        "Colour difference between the views: {:.2f} before, {:.2f} after "
        "(mean CIEDE2000)\n",
        difference->before, difference->after);
  }
  if (result.output.frames > 1 && !result.shots.empty()) {
    text += fmt::format("Shots: {}\n", result.shots.size());
  }
  return text + delivery_text(result.output);
}

}  // namespace

Outcome summarise(const MatchResult& result) {
  return {.json = as_json(result), .summary = as_text(result)};
}

}  // namespace stereofuse::cli
