#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pipeline/report/report.hpp"
#include "stereo/defects/defect.hpp"
#include "stereo/shots/shot_tracker.hpp"

namespace stereofuse::report {

/// Keeps the cuts of a take, and each shot's means of a few figures.
class ShotLog {
 public:
  ShotLog(double frame_rate, std::vector<std::string> figure_names);

  /// Takes every frame, in order, with a value or none for each name.
  void add(FrameRole role, std::initializer_list<std::optional<double>> figures);

  [[nodiscard]] double seconds_at(std::int64_t frame) const {
    return static_cast<double>(frame) / frame_rate_;
  }
  [[nodiscard]] bool is_video() const { return frames_ > 1; }

  /// Gives a video's `report` its length, its cuts and a table of its shots.
  void describe(Report& report) const;

 private:
  struct Sum {
    double total = 0;
    int count = 0;
  };
  struct Shot {
    std::int64_t first_frame = 0;
    std::int64_t frames = 0;
    std::vector<Sum> sums;
  };

  double frame_rate_;
  std::vector<std::string> figure_names_;
  std::vector<Shot> shots_;
  std::int64_t frames_ = 0;
};

/// When the stretches are, with those joined that a plot of `seconds` could not show apart.
std::vector<TimeSpan> spans_of(std::span<const Defect> stretches, double seconds);

/// "throughout", or when and for how long. There must be a stretch.
std::string extent_text(std::span<const Defect> stretches, double seconds);

}  // namespace stereofuse::report
