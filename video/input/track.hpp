#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "core/image/frame.hpp"
#include "video/input/damage_log.hpp"

namespace stereofuse {

/// Seconds by which two times may differ and mean the same: Matroska counts in milliseconds.
constexpr double timestamp_precision = 0.0011;

struct TimedFrame {
  Frame frame;
  Rational pixel_aspect;
  double time = 0;  ///< Seconds on the view's clock.

  [[nodiscard]] TimedFrame share() const { return {frame.share(), pixel_aspect, time}; }
};

struct ReadOptions {
  /// Reading begins at or shortly before this time: at the key frame that leads up to it.
  double start = 0;
  int threads = 1;
  /// Called between frames and packets; it throws to abandon a long read. May be empty.
  std::function<void()> check_stop;
  /// The frames are only for thumbnails, so the decoder may skip its deblocking.
  bool rough = false;
};

/// One pass over a track's frames, in the order they are shown.
class FrameStream {
 public:
  virtual ~FrameStream() = default;
  /// Nothing once the track has ended. A frame that cannot be decoded is logged and left out.
  virtual std::optional<TimedFrame> next() = 0;
};

/// A run of pictures as they are stored: not yet turned upright, and perhaps holding both eyes.
/// It is immutable, and may be opened any number of times at once.
class Track {
 public:
  virtual ~Track() = default;
  /// `frame_rate` times the pictures that carry no time. The track and `damage` must outlive the
  /// stream.
  [[nodiscard]] virtual std::unique_ptr<FrameStream> open(Rational frame_rate,
                                                          const ReadOptions& options,
                                                          DamageLog& damage) const = 0;
};

}  // namespace stereofuse
