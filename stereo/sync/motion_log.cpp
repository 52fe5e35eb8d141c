#include "stereo/sync/motion_log.hpp"

#include <cmath>
#include <opencv2/imgproc.hpp>
#include <utility>

#include "core/image/opencv_view.hpp"
#include "core/image/proxy.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// So small that a brisk pan moves it by about a pixel a frame.
constexpr Size thumbnail{64, 48};
constexpr int blur_width = 5;
/// A slope of brightness, per pixel, too faint to show motion.
constexpr double faint_slope = 0.002;
/// Speeds in the thumbnail's pixels a second: what grain can feign, and from where they are
/// compressed, so that one jolt or cut does not outweigh all else.
constexpr double noise_speed = 0.05;
constexpr double brisk_speed = 5;
constexpr double motion_trend_seconds = 0.7;

/// Lucas and Kanade's step, solved together with a change of gain and of black level.
Point shift_within(const Rect& cell, const Image<float>& before, const Image<float>& after,
                   const Image<std::uint8_t>& usable) {
  const auto mean = [&](int x, int y) { return (before(x, y) + after(x, y)) / 2.0; };
  cv::Matx44d normal;
  cv::Vec4d explained;
  double change_energy = 0;
  for (int y = cell.y; y < cell.y + cell.height; ++y) {
    for (int x = cell.x; x < cell.x + cell.width; ++x) {
      if (usable(x, y) != 0) {
        const cv::Vec4d terms{(mean(x - 1, y) - mean(x + 1, y)) / 2,
                              (mean(x, y - 1) - mean(x, y + 1)) / 2, mean(x, y), 1};
        const double change = after(x, y) - before(x, y);
        normal += terms * terms.t();
        explained += terms * change;
        change_energy += square(change);
      }
    }
  }
  const double faint = square(faint_slope) * cell.width * cell.height;
  normal += cv::Matx44d::diag({faint, faint, faint / 1000, faint / 1000});
  // A change that motion does not explain, such as a lamp coming on, damps the answer.
  const double unexplained = change_energy - explained.dot(normal.solve(explained, cv::DECOMP_LU));
  normal += cv::Matx44d::diag({unexplained, unexplained, 0, 0});
  const cv::Vec4d solution = normal.solve(explained, cv::DECOMP_LU);
  return {static_cast<float>(solution[0]), static_cast<float>(solution[1])};
}

float compressed(double speed) {
  return static_cast<float>(std::asinh(speed / brisk_speed) * brisk_speed / noise_speed);
}

}  // namespace

MotionLog::MotionLog(const ExclusionMask& excluded) : usable_(thumbnail) {
  Image<std::uint8_t> clear(thumbnail);
  for (int y = 0; y < thumbnail.height; ++y) {
    for (int x = 0; x < thumbnail.width; ++x) {
      clear(x, y) = excluded.covers(normalise(point(x, y), thumbnail)) ? 0 : 1;
    }
  }
  // The blur and the slopes reach this far.
  cv::erode(as_mat(clear), as_mat(clear), cv::Mat::ones(blur_width + 2, blur_width + 2, CV_8U));
  const cv::Rect inner(1, 1, thumbnail.width - 2, thumbnail.height - 2);
  as_mat(clear)(inner).copyTo(as_mat(usable_)(inner));
}

void MotionLog::add(const Frame& frame, double time) {
  Image<float> grey = make_grey_proxy(frame, thumbnail);
  cv::GaussianBlur(as_mat(grey), as_mat(grey), {blur_width, blur_width}, 0);
  Entry entry{time};
  if (!entries_.empty()) {
    entry.change = cv::norm(as_mat(previous_), as_mat(grey));
    constexpr Size cell{thumbnail.width / grid.width, thumbnail.height / grid.height};
    for (int i = 0; i < grid.area(); ++i) {
      const Rect part{i % grid.width * cell.width, i / grid.width * cell.height, cell.width,
                      cell.height};
      entry.travel[i] = entries_.back().travel[i] + shift_within(part, previous_, grey, usable_);
    }
  }
  entries_.push_back(entry);
  previous_ = std::move(grey);
}

std::optional<double> MotionLog::end() const {
  return entries_.empty() ? std::nullopt : std::optional(entries_.back().time);
}

std::optional<double> MotionLog::jump_within(TimeRange range) const {
  constexpr double noise = 0.05;
  std::optional<double> time;
  double greatest = 1.3;
  for (std::size_t i = 2; i + 1 < entries_.size(); ++i) {
    const double ratio =
        2 * entries_[i].change / (entries_[i - 1].change + entries_[i + 1].change + noise);
    if (entries_[i].time >= range.from && entries_[i].time <= range.to && ratio > greatest) {
      greatest = ratio;
      time = entries_[i].time;
    }
  }
  return time;
}

FeatureSignal MotionLog::signal(double rate, TimeRange range) const {
  const auto start = std::ranges::lower_bound(entries_, range.from - 0.5 / rate, {}, &Entry::time);
  if (entries_.end() - start < 2) {
    return {};
  }
  const double first = start->time;
  const auto travel_at = [&](int step, int cell) {
    const double time = first + step / rate;
    const auto next =
        std::ranges::lower_bound(entries_.begin() + 1, entries_.end() - 1, time, {}, &Entry::time);
    const Entry& last = *(next - 1);
    const double gap = next->time - last.time;
    const auto fraction = static_cast<float>(gap > 0 ? (time - last.time) / gap : 1);
    return last.travel[cell] * (1 - fraction) + next->travel[cell] * fraction;
  };
  const double seconds = std::max(0.0, std::min(range.to, entries_.back().time) - first);
  const int length = static_cast<int>(seconds * rate + 0.1);
  FeatureSignal signal{first + 0.5 / rate, rate,
                       Image<float>({length, 2 * grid.width * grid.height})};
  for (int cell = 0; cell < grid.area(); ++cell) {
    for (int step = 0; step < length; ++step) {
      const Point shift = travel_at(step + 1, cell) - travel_at(step, cell);
      signal.values(step, 2 * cell) = compressed(shift.x * rate);
      signal.values(step, 2 * cell + 1) = compressed(shift.y * rate);
    }
  }
  if (length > 0) {
    // Grain and compression change from frame to frame, and true motion more slowly.
    cv::GaussianBlur(as_mat(signal.values), as_mat(signal.values), {5, 1}, 0);
  }
  remove_trend(signal, motion_trend_seconds);
  return signal;
}

}  // namespace stereofuse
