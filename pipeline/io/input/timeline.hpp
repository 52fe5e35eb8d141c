#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/view_clock.hpp"
#include "pipeline/io/input/view.hpp"
#include "stereo/sync/sync_options.hpp"

namespace stereofuse {

/// A position in a recording, counted in frames or in seconds.
struct Position {
  enum class Unit { frames, seconds };
  double value = 0;
  Unit unit = Unit::frames;

  [[nodiscard]] std::int64_t frames_at(Rational rate) const;
};

/// The part of the views' overlap that a job covers.
struct Excerpt {
  Position start;
  std::optional<std::int64_t> frames;
};

/// Which moment of each view goes into each output frame.
struct Timeline {
  int leading_view = 0;  ///< Gives the output its size and frame rate.
  Rational frame_rate;
  std::vector<ViewClock>
      clocks;  ///< Each view's clock against the output's, whose frame 0 is at 0.
  std::optional<std::int64_t> frame_limit;
  std::optional<std::int64_t> frames_expected;  ///< By the files' stated lengths.
  bool crops_to_leading_view = true;            ///< Gives every view the leading one's shape.
  bool retimes = false;
};

/// Lays `excerpt` on the views' overlap, starting on a frame of the leading view. `clocks` gives
/// each view's clock against view 0's. Throws where nothing overlaps or the excerpt starts past the
/// end.
Timeline plan_timeline(std::span<const View> views, int leading_view,
                       std::span<const ViewClock> clocks, const Excerpt& excerpt,
                       const FramePairing& pairing = {});

class Flags;
void declare_flags(Flags& flags, Excerpt& excerpt);

}  // namespace stereofuse
