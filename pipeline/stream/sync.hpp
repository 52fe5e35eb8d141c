#pragma once

#include <span>
#include <vector>

#include "core/image/exclusion_mask.hpp"
#include "core/job_control.hpp"
#include "core/view_clock.hpp"
#include "pipeline/io/input/view.hpp"

namespace stereofuse {

struct SyncOptions {
  bool automatic = true;
  /// Where not automatic: for each view after the first, how many frames after view 0 it started.
  /// Views beyond the list started with view 0.
  std::vector<double> offset_frames;
  double range = 30;  ///< Seconds searched each way.
};

/// What a view's clock rests on.
enum class SyncBasis {
  not_needed,  ///< View 0 itself, a still, or an eye stored in the same pictures as view 0.
  given,
  audio,
  picture,
  timecode,  ///< Borne out by audio or picture.
  no_evidence,
};

struct ViewSync {
  ViewClock clock;  ///< Against view 0's.
  SyncBasis basis = SyncBasis::not_needed;
  double offset_frames = 0;  ///< The clock's start, in frames of view 0.
  /// How long after view 0's frames the nearest of this view's were taken, in frames of view 0, at
  /// the start. Pairing whole frames cannot remove it.
  double residual_frames = 0;
};

/// Each view's clock, from a first look of bounded time and memory. `excluded` has a mask for each
/// view, or is empty. Warns of a view that no steady clock keeps in step.
std::vector<ViewSync> synchronise(std::span<const View> views, const SyncOptions& options,
                                  std::span<const ExclusionMask> excluded,
                                  const JobControl& control);

/// Whether two views are recordings of one event that started within `range` seconds: by their
/// audio, or where one is silent, by their motion.
bool show_one_event(const View& first, const View& second, double range, const JobControl& control);

std::vector<ViewClock> clocks_of(std::span<const ViewSync> syncs);

}  // namespace stereofuse
