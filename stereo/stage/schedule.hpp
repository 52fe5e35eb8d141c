#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

namespace stereofuse {

constexpr double longest_smoothing = 60;  ///< Seconds.

/// What a frame is to the analysis.
struct FrameRole {
  std::int64_t index = 0;
  bool starts_shot = false;
  bool is_blank = false;     ///< Black or featureless, so that its gains cannot be measured.
  bool is_analysed = false;  ///< To be examined closely.
  bool is_fading = false;    ///< It is analysed for its change of contrast.
};

/// How the views' frames were brought to one moment.
struct FrameTiming {
  std::vector<int> missing_views;  ///< They did not record it, and repeat their last frame.
  bool is_retimed = false;
};

/// How often the analysis does its costly steps, and how far it looks, all in frames.
struct Schedule {
  int analysis_interval = 1;     ///< From one closely examined frame to the next.
  int refit_interval = 1;        ///< From one fit to the next.
  int horizon = refit_interval;  ///< How far ahead a fit looks.
  int window = 0;                ///< How far back from there it looks.
  int gain_radius = 0;           ///< The neighbours on each side that steady a frame's gains.
  double frame_rate = 25;

  /// Frames that are measured before the first can be solved.
  [[nodiscard]] int look_ahead() const { return horizon + gain_radius; }
  /// For an estimate that may be refitted at any analysis frame, and so needs fewer frames to wait.
  [[nodiscard]] Schedule brisk() const {
    Schedule schedule = *this;
    schedule.horizon = analysis_interval;
    // What comes into view ahead is then blended in before its own frame.
    schedule.refit_interval = (analysis_interval + 1) / 2;
    return schedule;
  }
  /// At least one.
  [[nodiscard]] int frames_in(double seconds) const {
    return std::max(1, static_cast<int>(std::lround(seconds * frame_rate)));
  }
};

/// Analyses three frames a second, and refits once a second, whatever the frames' size.
Schedule plan_schedule(double frame_rate, double smoothing_seconds);

}  // namespace stereofuse
