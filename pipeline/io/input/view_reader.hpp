#pragma once

#include <memory>
#include <optional>

#include "core/image/frame_recycler.hpp"
#include "pipeline/io/input/view.hpp"
#include "video/input/track.hpp"

namespace stereofuse {

/// The view in one stored picture of its track: upright, and of the size that `view.info` states
/// even where the stream's size has changed. Its format follows the stream's.
TimedFrame view_in(const TimedFrame& stored, const View& view, FrameRecycler& recycler);

/// Reads one view by itself, at its own rate and on its own clock, passing over damaged frames.
class ViewReader {
 public:
  /// The first frame given is the one on show at `options.start`.
  explicit ViewReader(View view, const ReadOptions& options = {});
  ViewReader(const ViewReader&) = delete;
  ViewReader& operator=(const ViewReader&) = delete;
  ~ViewReader() = default;

  std::optional<TimedFrame> next();

 private:
  View view_;
  double start_;
  DamageLog damage_;
  std::unique_ptr<FrameStream> stream_;
  FrameRecycler recycler_;
};

}  // namespace stereofuse
