#include "pipeline/report/plot_line.hpp"

namespace stereofuse::report {

void PlotLine::Run::take(const PlotPoint& point) {
  if (point.value && (!lowest.value || point.value < lowest.value)) {
    lowest = point;
  }
  if (point.value > highest.value) {
    highest = point;
  }
}

void PlotLine::add(double at, std::optional<double> value) {
  const PlotPoint point{at, value};
  if (readings_++ % run_length_ != 0) {
    runs_.back().take(point);
    return;
  }
  if (runs_.size() == max_runs) {
    for (std::size_t i = 0; i < max_runs / 2; ++i) {
      runs_[i] = runs_[2 * i];
      runs_[i].take(runs_[2 * i + 1].lowest);
      runs_[i].take(runs_[2 * i + 1].highest);
    }
    runs_.resize(max_runs / 2);
    run_length_ *= 2;
  }
  runs_.push_back({point, point});
}

std::vector<PlotPoint> PlotLine::points() const {
  std::vector<PlotPoint> points;
  for (const auto& [lowest, highest] : runs_) {
    const bool rises = lowest.at < highest.at;
    points.push_back(rises ? lowest : highest);
    if (lowest.at != highest.at) {
      points.push_back(rises ? highest : lowest);
    }
  }
  return points;
}

}  // namespace stereofuse::report
