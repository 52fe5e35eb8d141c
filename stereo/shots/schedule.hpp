#pragma once

#include <cstddef>

namespace stereofuse {

constexpr double longest_smoothing = 60;  ///< Seconds.

/// How often the analysis does its costly steps, and how far it looks, all in frames.
struct Schedule {
  int analysis_interval = 1;  ///< From one closely examined frame to the next.
  int refit_interval = 1;     ///< From one fit to the next, and so how far ahead a fit looks.
  int window = 0;             ///< How far back from there it looks.
  int gain_radius = 0;        ///< The neighbours on each side that steady a frame's gains.

  /// Frames that must wait in memory before the first can be drawn.
  [[nodiscard]] int look_ahead() const { return refit_interval + gain_radius; }
};

/// Looks about a second ahead, or less where frames of `bytes_per_frame_set` would fill too much
/// memory.
Schedule plan_schedule(double frame_rate, double smoothing_seconds,
                       std::size_t bytes_per_frame_set);

}  // namespace stereofuse
