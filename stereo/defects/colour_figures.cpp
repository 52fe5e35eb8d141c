#include "stereo/defects/colour_figures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <string>
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/colour/colour_stage.hpp"
#include "stereo/colour/frame_colour.hpp"
#include "stereo/defects/pair_metrics.hpp"
#include "stereo/local/local_stage.hpp"

namespace stereofuse {

ColourFiguresStage::ColourFiguresStage(MatchMethod method, const StageContext& context)
    : context_(context), is_matched_(context.rig.graph.view_count, method == MatchMethod::none) {
  is_matched_[context.rig.reference.view] = true;
}

void ColourFiguresStage::render(FrameState& frame) const {
  const std::vector<SurfaceCells>& surfaces = frame.evidence.get<ColourEvidence>().surfaces;
  frame.evidence.put(ColourFigures{
      surface_difference(context_.rig.graph, surfaces),
      surface_difference(context_.rig.graph, surfaces, corrector_of(frame.solution))});
}

void ColourFiguresStage::deliver(const FrameState& frame) {
  Findings& findings = context_.findings;
  const std::vector<ColourPairs>& pairs = frame.evidence.get<ColourEvidence>().fine;
  for (std::size_t link = 0; link < pairs.size(); ++link) {
    if (const auto difference = mean_difference(pairs[link], context_.rig.graph.links[link],
                                                corrector_of(frame.solution))) {
      mean_.add(*difference, static_cast<double>(pairs[link].size()));
    }
  }
  if (const auto& [before, after] = frame.evidence.get<ColourFigures>(); before && after) {
    surfaces_.add({before->high, after->high}, 1);
    if (after->worst >= findings.worst_region.value_or(RegionResult()).difference) {
      findings.worst_region = {after->worst, frame.role.index, (after->position.x + 1) / 2,
                               (after->position.y + 1) / 2};
    }
  }
  const std::vector<FrameColour>& colours = frame.solution.get<FrameColours>().views;
  for (std::size_t view = 0; view < colours.size(); ++view) {
    is_matched_[view] = is_matched_[view] || colours[view].from;
  }
  findings.locally_matched_frames += frame.solution.find<LocalCorrections>() ? 1 : 0;
  if (frame.evidence.find<HeldCorrection>()) {
    extend(findings.held, frame.role.index, context_.schedule.analysis_interval);
  }
}

void ColourFiguresStage::finish() {
  Findings& findings = context_.findings;
  findings.colour_difference = mean_.value();
  findings.worst_surfaces = surfaces_.value();
  for (const Link& link : context_.rig.graph.links) {
    findings.links.push_back(
        {{link.first, link.second}, link.is_sparse() ? LinkKind::sparse : LinkKind::dense});
  }
  warn_of_unmatched_views();
  // A frame or two of blur is no fault.
  std::erase_if(findings.held, [&](const FrameRange& range) {
    return range.frames < context_.schedule.frames_in(0.15);
  });
  if (!findings.held.empty()) {
    context_.control.warn(
        fmt::format("something hides much of one view, so the colour correction is held {}",
                    ranges_text(findings.held, context_.schedule.frame_rate)));
  }
}

void ColourFiguresStage::warn_of_unmatched_views() const {
  std::vector<std::string> unmatched;
  for (std::size_t view = 0; view < is_matched_.size(); ++view) {
    if (!is_matched_[view]) {
      unmatched.push_back(context_.findings.views[view].name);
    }
  }
  if (!unmatched.empty()) {
    context_.control.warn(
        fmt::format("{}: too little in common with the {}; {} colours are left as they are",
                    fmt::join(unmatched, ", "),
                    is_matched_.size() == 2 ? "other view" : "reference or any view linked to it",
                    unmatched.size() == 1 ? "its" : "their"));
  }
}

}  // namespace stereofuse
