#include "cli/terminal/progress_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace stereofuse::cli {
namespace {

/// A file's stated length may be missing, or fall short.
bool has_known_end(const Progress& progress) {
  return progress.frames_done > 0 && progress.frames_expected >= progress.frames_done;
}

}  // namespace

std::string clock_text(double seconds) {
  const long whole = std::lround(seconds);
  return whole >= 3600 ? fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60)
                       : fmt::format("{}:{:02}", whole / 60, whole % 60);
}

std::string progress_line(const Progress& progress, double seconds) {
  const double speed = static_cast<double>(progress.frames_done) / std::max(seconds, 1e-3);
  if (!has_known_end(progress)) {
    return fmt::format("frame {}, {:.1f} fps", progress.frames_done, speed);
  }
  const auto frames_left = static_cast<double>(*progress.frames_expected - progress.frames_done);
  return fmt::format("frame {} of {}, {:.1f} fps, {} left", progress.frames_done,
                     *progress.frames_expected, speed, clock_text(frames_left / speed));
}

std::string progress_bar(const Progress& progress, double seconds, int columns) {
  constexpr int bar_width = 24;
  std::string text = progress_line(progress, seconds);
  if (has_known_end(progress) && std::ssize(text) + bar_width + 3 < columns) {
    const std::string filled(bar_width * progress.frames_done / *progress.frames_expected, '#');
    text = fmt::format("[{:-<{}}] {}", filled, bar_width, text);
  }
  return text.substr(0, std::max(0, columns - 1));
}

}  // namespace stereofuse::cli
