#include "pipeline/jobs/match/match_tally.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace stereofuse {

void MatchTally::add(const MatchMoment& moment) {
  const FrameSolution& solution = moment.solution;
  if (moment.role.starts_shot) {
    shots_.push_back({moment.role.index});
  }
  const PairWarp& warp = solution.warp;
  Shot& shot = shots_.back();
  ++shot.frames;
  ++frames_;
  shot.zoom = std::max<double>(shot.zoom, 1 / warp.crop.scale);
  shot.convergence_percent =
      warp.parallax == 0 ? 0 : (solution.reference == 0 ? 50 : -50) * warp.parallax;
  disparity_gauge_.add(moment.geometry, warp);
  colour_gauge_.add(moment.colour, moment.rig.graph, solution.colours);
  ever_matched_.resize(solution.colours.size());
  total_blurs_.resize(solution.colours.size());
  for (std::size_t view = 0; view < ever_matched_.size(); ++view) {
    ever_matched_[view] = ever_matched_[view] || solution.colours[view].from;
    total_blurs_[view] +=
        double{solution.blur_of(static_cast<int>(view))} * moment.rig.picture.height;
  }
}

void MatchTally::report(const MatchOptions& options, const Rig& rig, MatchResult& result,
                        const JobControl& control) const {
  if (frames_ == 0) {
    throw Error("there is no frame to match");
  }
  for (std::size_t view = 0; view < total_blurs_.size(); ++view) {
    result.views[view].blur_undone = total_blurs_[view] / static_cast<double>(frames_);
  }
  result.colour_difference = colour_gauge_.mean();
  result.vertical_disparity = disparity_gauge_.mean();
  result.shots = shots_;
  if (rig.graph.view_count == 2 && options.alignment.needs_matches() &&
      !result.vertical_disparity) {
    control.warn(
        "too few points match between the views to measure their geometry, so it is left alone");
  }
  for (const Link& link : rig.graph.links) {
    result.links.push_back({link.first, link.second, link.is_sparse()});
  }
  std::vector<std::string> unmatched;
  for (int view = 0; view < rig.graph.view_count; ++view) {
    if (view != options.colour.reference.view && !ever_matched_[view]) {
      unmatched.push_back(result.views[view].name);
    }
  }
  if (options.colour.method != MatchMethod::none && !unmatched.empty()) {
    control.warn(
        fmt::format("{}: too little in common with the {}; {} colours are left as they are",
                    fmt::join(unmatched, ", "),
                    rig.graph.view_count == 2 ? "other view" : "reference or any view linked to it",
                    unmatched.size() == 1 ? "its" : "their"));
  }
}

}  // namespace stereofuse
