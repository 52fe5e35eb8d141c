#include "pipeline/report/view_panels.hpp"

#include <fmt/format.h>

#include <memory>
#include <optional>
#include <utility>

#include "pipeline/report/heat_map.hpp"
#include "pipeline/report/link_points.hpp"
#include "pipeline/report/wording.hpp"
#include "stereo/local/local_stage.hpp"

namespace stereofuse::report {
namespace {

struct Snapshot {
  ViewGraph graph;
  int reference = 0;
  std::vector<Frame> frames;
  std::vector<ColourPairs> pairs;

  [[nodiscard]] bool is_pair() const { return graph.view_count == 2; }
  [[nodiscard]] std::string title(int view) const { return view_title(view, graph.view_count); }
};

std::shared_ptr<const Snapshot> snapshot_of(const Rig& rig, std::span<const Frame> frames,
                                            const std::vector<ColourPairs>& pairs) {
  return std::make_shared<Snapshot>(
      Snapshot{rig.graph, rig.reference.view, resized(frames, kept_size(rig)), pairs});
}

/// The link whose views end up furthest apart.
struct WorstLink {
  Comparison views;
  ColourPoints points;
  std::optional<BeforeAndAfter> difference;
};

WorstLink worst_link(const Snapshot& snapshot, const FrameSolution& solution) {
  WorstLink worst{{0, snapshot.reference == 0 ? 1 : 0, snapshot.reference}};
  for (std::size_t link = 0; link < snapshot.pairs.size(); ++link) {
    const Comparison views = comparison_of(snapshot.graph, link, snapshot.reference);
    ColourPoints points =
        points_of(snapshot.pairs[link], snapshot.graph, views, corrector_of(solution));
    const std::optional<BeforeAndAfter> difference = mean_difference(points);
    if (difference && (!worst.difference || difference->after > worst.difference->after)) {
      worst = {views, std::move(points), difference};
    }
  }
  return worst;
}

std::string caption_of(const Snapshot& snapshot, const WorstLink& link, Stage last) {
  if (!link.difference) {
    return "No corresponding points were compared on this frame.";
  }
  const std::string subject =
      snapshot.is_pair()
          ? "The eyes differ"
          : fmt::format("Of the linked views, {} and {} differ most:", link.views.shown,
                        link.views.target);
  return fmt::format(
      "{} by {:.2f} CIEDE2000{}, over {} corresponding points.", subject, link.difference->before,
      last == Stage::after ? fmt::format(" before and {:.2f} after", link.difference->after) : "",
      link.points.size());
}

/// Cameras that are far apart make no 3D picture.
bool has_anaglyph(const Snapshot& snapshot, const WorstLink& link) {
  return snapshot.is_pair() ||
         (link.difference && !snapshot.graph.links[link.views.link].is_sparse());
}

Frame anaglyph_of(std::span<const Frame> views, const Comparison& two) {
  return report::anaglyph_of(views[std::min(two.shown, two.target)],
                             views[std::max(two.shown, two.target)]);
}

Panel wipe_between(std::string title, const Snapshot& snapshot, std::span<const Frame> views,
                   const Comparison& two, const PictureCoder& code) {
  const auto [left, right] = std::minmax(two.shown, two.target);
  return {std::move(title), code(snapshot.title(left), views[left]),
          code(snapshot.title(right), views[right])};
}

Moment paint_views(const Snapshot& snapshot, const PictureCoder& code) {
  const std::vector<Frame> views = for_screen(snapshot.frames);
  const WorstLink link = worst_link(snapshot, {});
  Moment moment{.caption = caption_of(snapshot, link, Stage::before)};
  if (!snapshot.is_pair()) {
    moment.panels.push_back({"All views", code("in order", contact_sheet(views))});
  }
  moment.panels.push_back(wipe_between(snapshot.is_pair() ? "Both eyes" : "Two views", snapshot,
                                       views, link.views, code));
  if (has_anaglyph(snapshot, link)) {
    moment.panels.push_back({"Anaglyph", code("red and cyan", anaglyph_of(views, link.views))});
  }
  if (link.difference) {
    moment.panels.push_back(
        {.title = "Colour difference",
         .first = code("heat map", heat_map(views[link.views.shown], link.points, Stage::before)),
         .is_heat_map = true});
    moment.swatches = {"Colour clusters", snapshot.title(link.views.shown),
                       snapshot.title(link.views.target),
                       cluster_swatches(link.points, Stage::before)};
  }
  return moment;
}

Moment paint_match(const Snapshot& snapshot, const FrameSolution& solution, const RenderPlan& plan,
                   const ColourPass& look, const PictureCoder& code) {
  std::vector<Frame> drawn;
  drawn.reserve(snapshot.frames.size());
  for (const Frame& frame : snapshot.frames) {
    drawn.emplace_back(frame.size(), frame.format());
  }
  draw_views(snapshot.frames, plan, look, drawn);
  const std::vector<Frame> before = for_screen(snapshot.frames);
  const std::vector<Frame> after = for_screen(drawn);
  const WorstLink link = worst_link(snapshot, solution);
  const int shown = link.views.shown;

  Moment moment{.caption = caption_of(snapshot, link, Stage::after)};
  const auto add_wipe = [&](std::string title, const Frame& first, const Frame& second) {
    moment.panels.push_back({std::move(title), code("before", first), code("after", second)});
  };
  if (!snapshot.is_pair()) {
    add_wipe("All views", contact_sheet(before), contact_sheet(after));
  }
  add_wipe(capitalised(snapshot.title(shown)), before[shown], after[shown]);
  if (snapshot.is_pair()) {
    moment.panels.push_back(wipe_between("Both eyes, after", snapshot, after, link.views, code));
  }
  if (const auto fields = solution.find<DrawnFields>();
      fields && !fields->views[shown].log_ratios.empty()) {
    moment.panels.push_back(
        {"Local correction, four times as strong", code(snapshot.title(shown), before[shown]),
         code("correction", correction_overlay(before[shown], fields->views[shown]))});
  }
  if (has_anaglyph(snapshot, link)) {
    add_wipe("Anaglyph", anaglyph_of(before, link.views), anaglyph_of(after, link.views));
  }
  if (link.difference) {
    add_wipe("Colour difference", heat_map(before[shown], link.points, Stage::before),
             heat_map(before[shown], link.points, Stage::after));
    moment.panels.back().is_heat_map = true;
    moment.swatches = {"Colour clusters, " + snapshot.title(shown), "before",
                       snapshot.title(link.views.target),
                       cluster_swatches(link.points, Stage::after)};
  }
  return moment;
}

}  // namespace

Painter capture_views(const Rig& rig, std::span<const Frame> frames,
                      const std::vector<ColourPairs>& pairs) {
  return [snapshot = snapshot_of(rig, frames, pairs)](const PictureCoder& code) {
    return paint_views(*snapshot, code);
  };
}

Painter capture_match(const Rig& rig, const FrameState& frame, RenderPlan plan,
                      const ColourPass& look) {
  return [snapshot = snapshot_of(rig, frame.frames, frame.evidence.get<ColourEvidence>().fine),
          solution = frame.solution, plan = std::move(plan), look](const PictureCoder& code) {
    return paint_match(*snapshot, solution, plan, look, code);
  };
}

}  // namespace stereofuse::report
