#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace stereofuse::report {

struct PlotPoint {
  double at = 0;
  std::optional<double> value;  ///< Absent where the line has a gap.
};

/// A line of any length in bounded memory. Neighbouring readings are merged into their lowest and
/// their highest, each at its own time, so that no peak is lost.
class PlotLine {
 public:
  static constexpr std::size_t max_runs = 600;

  /// Takes the readings in order; an absent one was due, but could not be made.
  void add(double at, std::optional<double> value);
  /// At most two for each run.
  [[nodiscard]] std::vector<PlotPoint> points() const;

 private:
  struct Run {
    PlotPoint lowest;
    PlotPoint highest;

    void take(const PlotPoint& point);
  };

  std::vector<Run> runs_;
  std::int64_t run_length_ = 1;
  std::int64_t readings_ = 0;
};

}  // namespace stereofuse::report
