#include "pipeline/report/shot_log.hpp"

#include <fmt/format.h>

#include <utility>

#include "core/text/time_stamp.hpp"
#include "pipeline/report/wording.hpp"

namespace stereofuse::report {

ShotLog::ShotLog(double frame_rate, std::vector<std::string> figure_names)
    : frame_rate_(frame_rate), figure_names_(std::move(figure_names)) {}

void ShotLog::add(FrameRole role, std::initializer_list<std::optional<double>> figures) {
  if (role.starts_shot) {
    shots_.push_back({role.index, 0, std::vector<Sum>(figure_names_.size())});
  }
  ++frames_;
  ++shots_.back().frames;
  auto sum = shots_.back().sums.begin();
  for (const std::optional<double>& figure : figures) {
    sum->total += figure.value_or(0);
    sum->count += figure ? 1 : 0;
    ++sum;
  }
}

void ShotLog::describe(Report& report) const {
  if (!is_video()) {
    return;
  }
  report.seconds = seconds_at(frames_);
  report.figures.push_back(
      {.label = "Length",
       .value = time_stamp(report.seconds),
       .note = counted(frames_, "frame") + " in " + counted(std::ssize(shots_), "shot")});
  Table table{"Shots", {"Shot", "Starts", "Frames"}};
  table.heads.insert(table.heads.end(), figure_names_.begin(), figure_names_.end());
  for (const Shot& shot : shots_) {
    const double start = seconds_at(shot.first_frame);
    if (!table.rows.empty()) {
      report.cuts.push_back(start);
    }
    std::vector row{std::to_string(table.rows.size() + 1), time_stamp(start),
                    std::to_string(shot.frames)};
    for (const auto& [total, count] : shot.sums) {
      row.push_back(number_text(count > 0 ? std::optional(total / count) : std::nullopt));
    }
    table.rows.push_back(std::move(row));
  }
  report.tables.push_back(std::move(table));
}

std::vector<TimeSpan> spans_of(std::span<const Defect> stretches, double seconds) {
  const double min_gap = seconds / 1000;
  std::vector<TimeSpan> spans;
  for (const Defect& stretch : stretches) {
    if (spans.empty() || stretch.start_seconds - spans.back().end > min_gap) {
      spans.push_back({stretch.start_seconds});
    }
    spans.back().end = stretch.end_seconds;
  }
  return spans;
}

std::string extent_text(std::span<const Defect> stretches, double seconds) {
  double length = 0;
  for (const Defect& stretch : stretches) {
    length += stretch.end_seconds - stretch.start_seconds;
  }
  if (length >= 0.999 * seconds) {
    return "throughout";
  }
  const std::string range =
      fmt::format("from {} to {}", time_stamp(stretches.front().start_seconds),
                  time_stamp(stretches.back().end_seconds));
  return stretches.size() == 1 ? range
                               : fmt::format("in {} stretches {}, {:.3g}% of the take",
                                             stretches.size(), range, 100 * length / seconds);
}

}  // namespace stereofuse::report
