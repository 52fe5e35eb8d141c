#pragma once

#include <memory>

#include "core/ignore_mask.hpp"
#include "core/job_control.hpp"
#include "pipeline/input/view.hpp"
#include "stereo/sync/trace.hpp"

namespace stereofuse {

/// A stretch of a view, in seconds on its own clock.
struct Stretch {
  double from = 0;
  double to = 0;
};

/// Reads traces of one kind from one view. The view and the job's control must outlive it.
class Witness {
 public:
  virtual ~Witness() = default;
  /// Shorter than `stretch`, or empty, where the view ends or cannot be read. `frame_rate` is the
  /// slower of those of the views that are compared.
  virtual Trace trace(Stretch stretch, double frame_rate) = 0;
};

std::unique_ptr<Witness> sound_witness(const View& view, const JobControl& control);

/// It decodes the view's opening only once, however often a longer stretch of that is asked for.
std::unique_ptr<Witness> picture_witness(const View& view, const IgnoreMask& ignored,
                                         const JobControl& control);

}  // namespace stereofuse
