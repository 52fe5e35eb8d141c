#include "pipeline/stream/front_end/front_end.hpp"

#include <algorithm>
#include <utility>

namespace stereofuse {

std::size_t Footage::bytes_per_frame_set() const {
  std::size_t bytes = 0;
  for (const View& view : views) {
    bytes += frame_bytes(view.info.size, format);
  }
  return bytes;
}

Schedule Footage::schedule(double smoothing_seconds) const {
  return plan_schedule(timeline.frame_rate.value(), smoothing_seconds, bytes_per_frame_set());
}

FrontEnd::FrontEnd(const Footage& footage, const WhiteBalance& setting, const Schedule& schedule,
                   const JobControl& control)
    : views_(footage.views),
      bytes_per_frame_set_(footage.bytes_per_frame_set()),
      control_(control),
      reader_(footage.views, footage.timeline, footage.format, control) {
  graders_.reserve(views_.size());
  for (std::size_t view = 0; view < views_.size(); ++view) {
    const WhiteBalance balance = views_[view].provenance.illuminant ? Unbalanced{} : setting;
    if (footage.format.is_hdr() && !std::holds_alternative<AsShot>(balance) &&
        !std::holds_alternative<Unbalanced>(balance)) {
      throw FileError(views_[view].name,
                      "only SDR can be white-balanced; `target` tv tone-maps it first");
    }
    graders_.emplace_back(views_[view], balance,
                          footage.chains.empty() ? ColourChain() : footage.chains[view],
                          footage.excluded[view], schedule, control);
    look_ahead_ = graders_.back().is_measuring() ? schedule.look_ahead() : look_ahead_;
  }
}

void FrontEnd::recall_balances(Recall recall) {
  recall_ = std::move(recall);
  look_ahead_ = 0;
}

void FrontEnd::grade(FrameSet& set) {
  std::vector<std::optional<Balance>> balances =
      recall_ ? recall_(set.index) : std::vector<std::optional<Balance>>();
  balances.resize(graders_.size());
  for (std::size_t view = 0; view < graders_.size(); ++view) {
    ViewGrader& grader = graders_[view];
    if (!recall_) {
      balances[view] = grader.next_balance();
    }
    set.frames[view] = grader.grade(std::move(set.frames[view]), balances[view]);
  }
  if (std::ranges::any_of(graders_, &ViewGrader::is_measuring)) {
    set.balances = std::move(balances);
  }
}

std::optional<FrameSet> FrontEnd::next() {
  while (std::ssize(waiting_) <= look_ahead_) {
    control_.throw_if_stopped();
    std::optional<FrameSet> arrived = reader_.next();
    if (!arrived) {
      break;
    }
    for (std::size_t view = 0; view < graders_.size() && !recall_; ++view) {
      graders_[view].study(arrived->frames[view]);
    }
    waiting_.push_back(std::move(*arrived));
  }
  if (waiting_.empty()) {
    warn_of_unmeasured_views();
    return std::nullopt;
  }
  FrameSet set = std::move(waiting_.front());
  waiting_.pop_front();
  grade(set);
  return set;
}

void FrontEnd::warn_of_unmeasured_views() const {
  for (std::size_t view = 0; view < graders_.size(); ++view) {
    if (graders_[view].is_measuring() && !graders_[view].illuminant()) {
      control_.warn(
          views_[view].name +
          ": too dark, clipped or plain to measure the light, so it is not white-balanced");
    }
  }
}

}  // namespace stereofuse
