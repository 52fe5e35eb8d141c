#include "pipeline/io/input/track_cursor.hpp"

#include <algorithm>
#include <utility>

#include "video/input/read_ahead.hpp"

namespace stereofuse {

TrackCursor::TrackCursor(const View& view, double step, const ReadOptions& options, Pace pace)
    : start_(options.start),
      time_(options.start),
      damage_(view.info.frame_rate),
      stream_(pace == Pace::ahead
                  ? open_reading_ahead(*view.track, view.info.frame_rate, options, damage_)
                  : view.track->open(view.info.frame_rate, options, damage_)) {
  const double frame_duration = 1 / view.info.frame_rate.value();
  tie_margin_ = std::min(timestamp_precision, frame_duration / 8);
  radius_ = frame_duration - std::min(frame_duration, step) / 2 + tie_margin_;
}

const TimedFrame* TrackCursor::move_to(double time) {
  time_ = time;
  // A frame that is right on time needs no look at the next, which keeps one frame fewer in memory.
  while (!ended_ && (!current_ || current_->time < time - tie_margin_)) {
    if (!upcoming_) {
      upcoming_ = stream_->next();
    }
    if (!upcoming_) {
      ended_ = true;
    } else if (!current_ || upcoming_->time <= time ||
               (current_->time + upcoming_->time) / 2 < time - tie_margin_) {
      if (keeps_previous_) {
        previous_ = std::move(current_);
      }
      current_ = std::exchange(upcoming_, std::nullopt);
    } else {
      break;
    }
  }
  return !current_ || (ended_ && time > current_->time + radius_) ? nullptr : &*current_;
}

std::array<const TimedFrame*, 2> TrackCursor::neighbours() const {
  const auto pointer = [](const std::optional<TimedFrame>& frame) {
    return frame ? &*frame : nullptr;
  };
  return current_ && current_->time > time_ ? std::array{pointer(previous_), pointer(current_)}
                                            : std::array{pointer(current_), pointer(upcoming_)};
}

std::optional<std::string> TrackCursor::damage() const {
  return damage_.describe(start_, time_);
}

}  // namespace stereofuse
