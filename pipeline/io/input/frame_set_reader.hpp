#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "calibration/balance/balance.hpp"
#include "core/image/frame.hpp"
#include "core/job_control.hpp"
#include "pipeline/io/input/timeline.hpp"
#include "pipeline/io/input/view.hpp"
#include "stereo/stage/schedule.hpp"

namespace stereofuse {

/// The frames of all views that show one moment.
struct FrameSet {
  std::int64_t index = 0;  ///< Counts from 0 at the timeline's start.
  /// One for each view, all in the reader's format. Each keeps its own size, as a rule cropped to
  /// the shape of the leading view, so that scaling it to that view's size stretches nothing.
  std::vector<Frame> frames;
  /// For each view, the white balance that the front end measured and made; else none.
  std::vector<std::optional<Balance>> balances;
  FrameTiming timing;
};

/// Decodes the views side by side and pairs their frames by time, at the leading view's rate, until
/// one of them ends. Views packed in one track share one decoder. A frame lost to damage is stood
/// in for by the nearest whole one, and told of at the end; in a strict view it is an error.
class FrameSetReader {
 public:
  FrameSetReader(std::span<const View> views, const Timeline& timeline, const PixelFormat& format,
                 const JobControl& control);
  ~FrameSetReader();

  std::optional<FrameSet> next();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace stereofuse
