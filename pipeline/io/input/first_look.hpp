#pragma once

#include <optional>
#include <span>
#include <vector>

#include "pipeline/io/input/frame_set_reader.hpp"
#include "stereo/shots/shot_tracker.hpp"

namespace stereofuse {

/// Gives a few moments of a take's first minute, in which no view is blank, before a job starts.
class FirstLook {
 public:
  FirstLook(std::span<const View> views, const Timeline& timeline, const PixelFormat& format,
            const std::vector<ExclusionMask>& excluded, const JobControl& control);

  /// The first such moment, or the next that comes at least `seconds` after the last.
  std::optional<FrameSet> next(double seconds);

 private:
  JobControl silent_;  ///< The job reads these frames again, and tells of their faults then.
  FrameSetReader reader_;
  ShotTracker shots_;
  double rate_;
  std::optional<std::int64_t> last_;
};

}  // namespace stereofuse
