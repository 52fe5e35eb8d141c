#include "pipeline/match/match_job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "pipeline/engine/draw_view.hpp"

namespace stereofuse {

MatchJob::MatchJob(const MatchOptions& options, Rig rig, const Pace& pace, ColourPass look,
                   OutputFiles& files)
    : colour_options_(options.colour),
      rig_(std::move(rig)),
      pace_(pace),
      shot_tracker_(pace.key_interval, rig_.ignored),
      alignment_tracker_(options.alignment, PictureShape::of(rig_.picture, rig_.pixel_aspect),
                         options.colour.reference.view == 0, pace),
      colour_observer_(rig_, options.colour.method),
      colour_tracker_(options.colour, rig_.graph, pace),
      ever_matched_(rig_.graph.view_count),
      look_(std::move(look)) {
  if (options.exports.is_wanted()) {
    exporter_.emplace(options.exports, options.colour, rig_.graph, files);
  }
  if (rig_.graph.view_count == 2 && options.alignment.needs_matches()) {
    geometry_observer_.emplace(rig_, options.colour.reference.view);
  }
}

MatchJob::Study MatchJob::glance(const FrameSet& set) const {
  return {colour_observer_.thumbnails(set.frames)};
}

void MatchJob::classify(const FrameSet& set, Study& study) {
  study.role = shot_tracker_.next(study.thumbnails);
  // A plain still has no other frame to wait for.
  study.role.is_key = study.role.is_key || rig_.is_still;
  study.geometry = std::make_shared<GeometryEvidence>(
      geometry_observer_ ? geometry_observer_->observe(set.frames, study.role)
                         : GeometryEvidence{study.role});
  study.rough_alignment = geometry_observer_ ? geometry_observer_->rough_alignment() : nullptr;
}

void MatchJob::examine(const FrameSet& set, Study& study) const {
  study.colour = std::make_shared<ColourEvidence>(colour_observer_.observe(
      set.frames, std::exchange(study.thumbnails, {}), study.role, study.rough_alignment));
}

void MatchJob::learn(Study study) {
  alignment_tracker_.push(study.geometry);
  colour_tracker_.push(study.colour);
  undecided_.push_back(std::move(study));
}

MatchJob::Decision MatchJob::decide() {
  const Study study = std::move(undecided_.front());
  undecided_.pop_front();
  if (study.role.starts_shot) {
    shots_.push_back({study.role.index});
  }
  const PairWarp warp = alignment_tracker_.pop();
  disparity_gauge_.add(*study.geometry, warp);
  const int reference = colour_options_.reference.view;
  Shot& shot = shots_.back();
  ++shot.frames;
  shot.zoom = std::max<double>(shot.zoom, 1 / warp.crop.scale);
  shot.convergence_percent = warp.parallax == 0 ? 0 : (reference == 0 ? 50 : -50) * warp.parallax;

  Decision decision{colour_tracker_.pop(), std::vector<PlaceMap>(rig_.graph.view_count)};
  if (rig_.graph.view_count == 2) {
    decision.warps[reference] = warp.source_from_output(PairWarp::Side::first);
    decision.warps[1 - reference] = warp.source_from_output(PairWarp::Side::second);
  }
  colour_gauge_.add(*study.colour, rig_.graph, decision.colours);
  if (exporter_) {
    exporter_->add(*study.colour, decision.colours);
  }
  for (std::size_t view = 0; view < ever_matched_.size(); ++view) {
    ever_matched_[view] = ever_matched_[view] || decision.colours[view].from;
  }
  return decision;
}

void MatchJob::draw(const FrameSet& set, const Decision& decision, const Canvas& canvas) const {
  for (std::size_t view = 0; view < set.frames.size(); ++view) {
    draw_view(set.frames[view], decision.colours[view].correction(), decision.warps[view],
              canvas.places[view]);
    look_.apply(canvas.places[view], canvas.places[view]);
  }
}

void MatchJob::report(MatchResult& result, const JobControl& control) {
  if (exporter_) {
    result.exported = exporter_->finish();
  }
  result.colour_difference = colour_gauge_.mean();
  result.vertical_disparity = disparity_gauge_.mean();
  result.shots = shots_;
  if (geometry_observer_ && !result.vertical_disparity) {
    control.warn(
        "too few points match between the views to measure their geometry, so it is left alone");
  }
  for (const Link& link : rig_.graph.links) {
    result.links.push_back({link.first, link.second, link.is_sparse()});
  }
  std::vector<std::string> unmatched;
  for (int view = 0; view < rig_.graph.view_count; ++view) {
    if (view != colour_options_.reference.view && !ever_matched_[view]) {
      unmatched.push_back(result.views[view].name);
    }
  }
  if (colour_options_.method != MatchMethod::none && !unmatched.empty()) {
    control.warn(fmt::format(
        "{}: too little in common with the {}; {} colours are left as they are",
        fmt::join(unmatched, ", "),
        rig_.graph.view_count == 2 ? "other view" : "reference or any view linked to it",
        unmatched.size() == 1 ? "its" : "their"));
  }
}

}  // namespace stereofuse
