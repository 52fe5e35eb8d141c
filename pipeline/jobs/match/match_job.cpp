#include "pipeline/jobs/match/match_job.hpp"

#include <algorithm>
#include <utility>

#include "stereo/render/draw_solution.hpp"

namespace stereofuse {

MatchJob::MatchJob(const MatchOptions& options, Rig rig, const Schedule& schedule, ColourPass look,
                   MatchWatcher watcher)
    : reference_(options.colour.reference.view),
      rig_(std::move(rig)),
      schedule_(schedule),
      shot_tracker_(schedule.analysis_interval, rig_.excluded, rig_.is_still),
      alignment_tracker_(options.alignment, PictureShape::of(rig_.picture, rig_.pixel_aspect),
                         options.colour.reference.view == 0, schedule, rig_.known.misalignment),
      colour_observer_(rig_, options.colour.method),
      colour_tracker_(options.colour, rig_.graph, schedule, rig_.known.colour_models),

      look_(std::move(look)),
      watcher_(std::move(watcher)) {
  if (options.sharpness.automatic) {
    sharpness_tracker_.emplace(options.sharpness.limit, rig_.picture.height, schedule);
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
  study.geometry = std::make_shared<GeometryEvidence>(
      geometry_observer_ ? geometry_observer_->observe(set.frames, study.role)
                         : GeometryEvidence{study.role});
  study.rough_alignment = geometry_observer_ ? geometry_observer_->rough_alignment() : nullptr;
}

void MatchJob::examine(const FrameSet& set, Study& study) const {
  study.colour = std::make_shared<ColourEvidence>(colour_observer_.observe(
      set.frames, std::exchange(study.thumbnails, {}), study.role, study.rough_alignment));
  if (sharpness_tracker_) {
    study.sharpness = std::make_shared<SharpnessEvidence>(
        observe_sharpness(set.frames, study.role, study.colour->fine));
  }
}

void MatchJob::learn(Study study) {
  alignment_tracker_.push(study.geometry);
  colour_tracker_.push(study.colour);
  if (sharpness_tracker_) {
    sharpness_tracker_->push(study.sharpness);
  }
  undecided_.push_back(std::move(study));
}

MatchJob::Decision MatchJob::decide(const FrameSet& set) {
  const Study study = std::move(undecided_.front());
  undecided_.pop_front();
  FrameSolution solution{colour_tracker_.pop(), alignment_tracker_.pop(), reference_,
                         sharpness_tracker_ ? sharpness_tracker_->pop() : 0};
  watcher_({rig_, study.role, set.frames, set.balances, *study.geometry, *study.colour, solution});
  return solution;
}

void MatchJob::draw(const FrameSet& set, const Decision& decision, const Canvas& canvas) const {
  draw_solution(set.frames, decision, look_, canvas.viewports);
}

}  // namespace stereofuse
