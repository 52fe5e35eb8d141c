#include "cli/match_summary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/export_summary.hpp"
#include "cli/sync_summary.hpp"

namespace stereofuse::cli {
namespace {

Json as_json(const std::optional<BeforeAndAfter>& sizes) {
  return sizes ? Json{{"before", sizes->before}, {"after", sizes->after}} : Json(nullptr);
}

Json as_json(const MatchResult& result) {
  Json json{{"views", Json::array()},
            {"colour_difference", as_json(result.colour_difference)},
            {"vertical_disparity", as_json(result.vertical_disparity)},
            {"shots", Json::array()}};
  for (const ViewResult& view : result.views) {
    json["views"].push_back({{"name", view.name}});
    json["views"].back().update(sync_json(view.sync));
    json["views"].back()["blur_undone"] = view.blur_undone;
  }

  json["links"] = Json::array();
  for (const LinkResult& link : result.links) {
    json["links"].push_back(
        {{"views", {link.first, link.second}}, {"kind", link.is_sparse ? "sparse" : "dense"}});
  }
  for (const Shot& shot : result.shots) {
    json["shots"].push_back({{"first_frame", shot.first_frame},
                             {"frames", shot.frames},
                             {"zoom", shot.zoom},
                             {"convergence_percent", shot.convergence_percent}});
  }
  json["exports"] = export_json(result.exported);
  json["solve"] = result.solve.empty() ? Json(nullptr) : Json(result.solve.string());
  json["output"] = result.output.frames > 0 ? json_from(result.output) : Json(nullptr);
  return json;
}

std::string links_text(const MatchResult& result) {
  if (result.views.size() <= 2) {
    return {};
  }
  std::string list;
  for (const LinkResult& link : result.links) {
    list += fmt::format("{}{}-{}{}", list.empty() ? "" : ", ", link.first, link.second,
                        link.is_sparse ? " (sparse)" : "");
  }
  return fmt::format("Linked views: {}\n", list.empty() ? "none" : list);
}

std::string as_text(const MatchResult& result) {
  std::string text;
  for (const ViewResult& view : result.views) {
    text += sync_text(view.name, view.sync);
    if (view.blur_undone > 0) {
      text += fmt::format("Sharpened {} against a blur of {:.1f} pixels\n", view.name,
                          view.blur_undone);
    }
  }
  text += links_text(result);
  if (const auto& difference = result.colour_difference) {
    text += fmt::format(
        "Colour difference between the views: {:.2f} before, {:.2f} after "
        "(mean CIEDE2000)\n",
        difference->before, difference->after);
  }
  if (const auto& disparity = result.vertical_disparity) {
    text += fmt::format("Vertical disparity: {:.2f} pixels before, {:.2f} after\n",
                        disparity->before, disparity->after);
  }
  const auto closest = std::ranges::max_element(result.shots, {}, &Shot::zoom);
  if (closest != result.shots.end() && closest->zoom > 1) {
    text += fmt::format("Zoomed in by {:.1f}% to hide the borders\n", 100 * (closest->zoom - 1));
  }
  if (result.shots.size() > 1 || result.shots.front().frames > 1) {
    text += fmt::format("Shots: {}\n", result.shots.size());
  }
  if (!result.solve.empty()) {
    text += fmt::format("Stored the solve in {}\n", result.solve.string());
  }
  return text + export_text(result.exported) +
         (result.output.frames > 0 ? summary_of(result.output) : "");
}

}  // namespace

Outcome summarise(const MatchResult& result) {
  return {.json = as_json(result), .summary = as_text(result)};
}

}  // namespace stereofuse::cli
