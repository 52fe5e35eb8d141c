#include "pipeline/solve/solve_summary.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/files/byte_coding.hpp"

namespace stereofuse {

NLOHMANN_JSON_SERIALIZE_ENUM(Transfer, {{Transfer::bt709, "bt709"},
                                        {Transfer::srgb, "srgb"},
                                        {Transfer::linear, "linear"},
                                        {Transfer::pq, "pq"},
                                        {Transfer::hlg, "hlg"}})
NLOHMANN_JSON_SERIALIZE_ENUM(Primaries, {{Primaries::unspecified, "unspecified"},
                                         {Primaries::bt709, "bt709"},
                                         {Primaries::bt601_525, "bt601-525"},
                                         {Primaries::bt601_625, "bt601-625"},
                                         {Primaries::bt2020, "bt2020"},
                                         {Primaries::display_p3, "p3"}})
NLOHMANN_JSON_SERIALIZE_ENUM(SyncBasis, {{SyncBasis::not_needed, "not-needed"},
                                         {SyncBasis::given, "given"},
                                         {SyncBasis::audio, "sound"},
                                         {SyncBasis::picture, "picture"},
                                         {SyncBasis::timecode, "timecode"},
                                         {SyncBasis::no_evidence, "no-evidence"}})

namespace {

using nlohmann::json;

json json_of(const std::optional<BeforeAndAfter>& sizes) {
  return sizes ? json{sizes->before, sizes->after} : json();
}

std::optional<BeforeAndAfter> sizes_in(const json& pair) {
  return pair.is_null() ? std::nullopt : std::optional(BeforeAndAfter{pair.at(0), pair.at(1)});
}

json json_of(const ViewFacts& facts, const ViewResult& view) {
  return {{"name", view.name},
          {"size", {facts.size.width, facts.size.height}},
          {"frame_rate", {facts.frame_rate.numerator, facts.frame_rate.denominator}},
          {"duration", facts.duration ? json(*facts.duration) : json()},
          {"clock", {view.sync.clock.start, view.sync.clock.speed}},
          {"sync_basis", view.sync.basis},
          {"offset_frames", view.sync.offset_frames},
          {"leftover_frames", view.sync.residual_frames},
          {"blur_undone", view.blur_undone}};
}

void add_view(SolveSummary& summary, const json& view) {
  const json& duration = view.at("duration");
  summary.views.push_back(
      {{view.at("size").at(0), view.at("size").at(1)},
       {view.at("frame_rate").at(0), view.at("frame_rate").at(1)},
       duration.is_null() ? std::nullopt : std::optional(duration.get<double>())});
  summary.found.views.push_back({view.at("name"),
                                 {{view.at("clock").at(0), view.at("clock").at(1)},
                                  view.at("sync_basis"),
                                  view.at("offset_frames"),
                                  view.at("leftover_frames")},
                                 view.at("blur_undone")});
}

bool makes_sense(const SolveSummary& summary) {
  constexpr std::size_t max_views = 1024;
  return summary.reference.view >= 0 && summary.reference.view < std::ssize(summary.views) &&
         summary.views.size() <= max_views && summary.first_frame >= 0 && summary.frames > 0 &&
         !summary.found.shots.empty() &&
         std::ranges::all_of(summary.found.views, [](const ViewResult& view) {
           return view.sync.clock.speed > 0.5 && view.sync.clock.speed < 2;
         });
}

}  // namespace

std::string summary_text(const SolveSummary& summary) {
  const MatchResult& found = summary.found;
  json text{{"reference", summary.reference.view},
            {"midpoint", summary.reference.midpoint},
            {"first_frame", summary.first_frame},
            {"frames", summary.frames},
            {"transfer", summary.transfer},
            {"primaries", summary.primaries},
            {"colour_difference", json_of(found.colour_difference)},
            {"vertical_disparity", json_of(found.vertical_disparity)},
            {"links", json::array()}};
  for (std::size_t view = 0; view < summary.views.size(); ++view) {
    text["views"].push_back(json_of(summary.views[view], found.views[view]));
  }
  for (const LinkResult& link : found.links) {
    text["links"].push_back({link.first, link.second, link.is_sparse});
  }
  for (const Shot& shot : found.shots) {
    text["shots"].push_back({shot.first_frame, shot.frames, shot.zoom, shot.convergence_percent});
  }
  return text.dump(-1, ' ', false, json::error_handler_t::replace);
}

SolveSummary parse_summary(std::string_view text) {
  SolveSummary summary;
  try {
    const json all = json::parse(text);
    summary.reference = {.view = all.at("reference"), .midpoint = all.at("midpoint")};
    summary.first_frame = all.at("first_frame");
    summary.frames = all.at("frames");
    summary.transfer = all.at("transfer");
    summary.primaries = all.at("primaries");
    summary.found.colour_difference = sizes_in(all.at("colour_difference"));
    summary.found.vertical_disparity = sizes_in(all.at("vertical_disparity"));
    for (const json& view : all.at("views")) {
      add_view(summary, view);
    }
    for (const json& link : all.at("links")) {
      summary.found.links.push_back({link.at(0), link.at(1), link.at(2)});
    }
    for (const json& shot : all.at("shots")) {
      summary.found.shots.push_back({shot.at(0), shot.at(1), shot.at(2), shot.at(3)});
    }
  } catch (const json::exception&) {
    throw MalformedData("its summary cannot be read");
  }
  if (!makes_sense(summary)) {
    throw MalformedData("its summary contradicts itself");
  }
  return summary;
}

}  // namespace stereofuse
