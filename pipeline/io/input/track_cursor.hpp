#pragma once

#include <array>
#include <memory>
#include <optional>

#include "pipeline/io/input/view.hpp"
#include "video/input/track.hpp"

namespace stereofuse {

/// Moves forward through a view's track, resting on the frame nearest to a time.
class TrackCursor {
 public:
  enum class Pace { on_demand, ahead };

  /// `step` is the time, on the view's clock, from one call of `move_to` to the next.
  TrackCursor(const View& view, double step, const ReadOptions& options, Pace pace);
  TrackCursor(const TrackCursor&) = delete;
  TrackCursor& operator=(const TrackCursor&) = delete;
  ~TrackCursor() = default;

  /// The stored frame nearest to `time`, the earlier of two as near; null past the track's end.
  const TimedFrame* move_to(double time);

  /// The stored frames on either side of the latest time; null where the track has none. The one
  /// before is there only after `keep_previous`.
  [[nodiscard]] std::array<const TimedFrame*, 2> neighbours() const;
  void keep_previous() { keeps_previous_ = true; }
  /// The damage met from the start up to the latest time, in words.
  [[nodiscard]] std::optional<std::string> damage() const;

 private:
  double start_;
  double time_;
  double tie_margin_;
  double radius_;  ///< For how long after its time the last frame still stands.
  DamageLog damage_;
  std::unique_ptr<FrameStream> stream_;
  bool keeps_previous_ = false;
  std::optional<TimedFrame> previous_;
  std::optional<TimedFrame> current_;
  std::optional<TimedFrame> upcoming_;
  bool ended_ = false;
};

}  // namespace stereofuse
