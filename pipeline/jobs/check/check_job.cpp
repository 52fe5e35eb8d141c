#include "pipeline/jobs/check/check_job.hpp"

#include <algorithm>
#include <cmath>

#include "stereo/defects/defect_tracker.hpp"
#include "stereo/defects/half_occlusions.hpp"
#include "stereo/defects/pair_metrics.hpp"
#include "stereo/sharpness/sharpness_tracker.hpp"

namespace stereofuse {

CheckJob::CheckJob(Rig rig, Timeline timeline, std::vector<ViewSync> syncs, double analysis_seconds)
    : rig_(std::move(rig)),
      timeline_(std::move(timeline)),
      syncs_(std::move(syncs)),
      shot_tracker_(static_cast<int>(std::lround(analysis_seconds * timeline_.frame_rate.value())),
                    rig_.excluded),
      colour_observer_(rig_, MatchMethod::automatic) {
  if (rig_.graph.view_count == 2) {
    geometry_observer_.emplace(rig_, 0);
    offset_metric_.emplace(rig_, timeline_.frame_rate.value());
  }
}

CheckJob::Study CheckJob::glance(const FrameSet& set) const {
  return {colour_observer_.thumbnails(set.frames)};
}

void CheckJob::classify(const FrameSet& set, Study& study) {
  study.role = shot_tracker_.next(study.thumbnails);
  // Between two black or plain pictures there is nothing to judge.
  study.role.is_analysed = study.role.is_analysed && !study.role.is_blank;
  if (geometry_observer_) {
    study.fit = geometry_observer_->observe(set.frames, study.role).fit;
    study.rough_alignment = geometry_observer_->rough_alignment();
  }
}

void CheckJob::examine(const FrameSet& set, Study& study) const {
  // Finer pixels than these are not seen singly, nor is a blur of one.
  constexpr int finest_height = 1080;
  study.colour = colour_observer_.observe(set.frames, std::exchange(study.thumbnails, {}),
                                          study.role, study.rough_alignment);
  study.balances = balances_of(study.colour);
  FrameFigures& figures = study.figures;
  figures.colour = colour_difference(rig_.graph, study.colour.fine);
  if (study.fit) {
    measure_geometry(*study.fit, PictureShape::of(rig_.picture, rig_.pixel_aspect), figures);
    figures.swapped = swap_evidence(set.frames, rig_, *study.fit, 0);
  }
  if (rig_.graph.view_count == 2) {
    if (const auto blur = observe_sharpness(set.frames, study.role, study.colour.fine).blur) {
      figures.sharpness = double{*blur} * std::min(rig_.picture.height, finest_height);
    }
  }
}

CheckJob::Decision CheckJob::decide(const FrameSet& set) {
  Study study = std::move(undecided_.front());
  undecided_.pop_front();
  const double rate = timeline_.frame_rate.value();
  FrameFigures& figures = study.figures;
  figures.frame = set.index;
  figures.seconds = static_cast<double>(set.index) / rate;
  if (study.role.starts_shot) {
    ++shot_;
    last_balances_.clear();
  }
  figures.shot = shot_;
  figures.flicker = jump_between(last_balances_, study.balances);
  last_balances_ = std::move(study.balances);
  if (offset_metric_) {
    offset_metric_->add(set.frames);
  }
  if (undecided_.empty() || (set.index + 1) % offset_interval(rate) == 0) {
    figures.offset = finish_interval(figures.seconds);
  }
  for (const CheckWatcher& watcher : watchers_) {
    watcher({rig_, study.role, set.frames, figures, study.colour});
  }
  return {};
}

/// The largest offset that the first look found, and that the pairing of frames has undone.
std::optional<double> CheckJob::undone_offset(double seconds) const {
  std::optional<double> largest;
  for (std::size_t view = 1; view < syncs_.size(); ++view) {
    const SyncBasis basis = syncs_[view].basis;
    if (basis == SyncBasis::audio || basis == SyncBasis::picture || basis == SyncBasis::timecode) {
      const double frames =
          (timeline_.clocks[0].view_time(seconds) - timeline_.clocks[view].view_time(seconds)) *
          timeline_.frame_rate.value();
      largest = largest && std::abs(*largest) > std::abs(frames) ? *largest : frames;
    }
  }
  return largest;
}

std::optional<double> CheckJob::finish_interval(double seconds) {
  const std::optional<double> undone = undone_offset(seconds);
  const std::optional<double> left =
      offset_metric_ ? offset_metric_->finish_interval() : std::nullopt;
  if (undone && left) {
    return std::round(*undone) + *left;
  }
  return undone ? undone : left;
}

}  // namespace stereofuse
