#include "pipeline/match/match_job.hpp"

#include <fmt/core.h>

#include <utility>

#include "calibration/correction/apply_correction.hpp"
#include "core/frame_conversion.hpp"

namespace stereofuse {

MatchJob::MatchJob(const MatchOptions& options, ColourObserver observer, const Pace& pace)
    : colour_options_(options.colour),
      observer_(std::move(observer)),
      pace_(pace),
      shot_tracker_(pace.key_interval),
      colour_tracker_(options.colour, observer_.graph, pace),
      ever_matched_(observer_.graph.view_count) {}

MatchJob::Study MatchJob::glance(const FrameSet& set) const {
  return {observer_.thumbnails(set.frames)};
}

void MatchJob::classify(Study& study) {
  study.role = shot_tracker_.next(study.thumbnails);
  // A plain still has no other frame to wait for.
  study.role.is_key = study.role.is_key || observer_.is_still;
}

void MatchJob::examine(const FrameSet& set, Study& study) const {
  study.colour = std::make_shared<ColourEvidence>(
      observer_.observe(set.frames, std::exchange(study.thumbnails, {}), study.role));
}

void MatchJob::learn(Study study) {
  colour_tracker_.push(study.colour);
  undecided_.push_back(std::move(study));
}

MatchJob::Decision MatchJob::decide() {
  const Study study = std::move(undecided_.front());
  undecided_.pop_front();
  if (study.role.starts_shot) {
    shots_.push_back({shots_.empty() ? 0 : shots_.back().first_frame + shots_.back().frames});
  }
  ++shots_.back().frames;

  Decision decision{colour_tracker_.pop()};
  colour_gauge_.add(*study.colour, observer_.graph, decision.colours);
  for (std::size_t view = 0; view < ever_matched_.size(); ++view) {
    ever_matched_[view] = ever_matched_[view] || decision.colours[view].from;
  }
  return decision;
}

void MatchJob::draw(const FrameSet& set, const Decision& decision, const Canvas& canvas) const {
  for (std::size_t view = 0; view < set.frames.size(); ++view) {
    const Frame& frame = set.frames[view];
    const Frame& place = canvas.places[view];
    const bool fits = frame.size() == place.size() && frame.format() == place.format();
    if (!fits) {
      convert_frame(frame, place);
    }
    apply_correction(decision.colours[view].correction(), fits ? frame : place, place);
  }
}

void MatchJob::report(MatchResult& result, const JobControl& control) const {
  result.colour_difference = colour_gauge_.mean();
  result.shots = shots_;
  for (int view = 0; view < observer_.graph.view_count; ++view) {
    if (colour_options_.method != MatchMethod::none && view != colour_options_.reference.view &&
        !ever_matched_[view]) {
      control.warn(fmt::format(
          "{}: too little in common with the other views; its colours are left as they are",
          result.views[view].name));
    }
  }
}

}  // namespace stereofuse
