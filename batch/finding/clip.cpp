#include "batch/finding/clip.hpp"

#include <sys/stat.h>

#include <ctime>

namespace stereofuse {

std::vector<View> views_in(const Clip& clip) {
  try {
    return probe_views({.sources = {clip.source}, .follow_chapters = clip.files.size() > 1});
  } catch (const Error&) {
    return {};
  }
}

std::optional<RecordingTime> recording_time(const Clip& clip) {
  const std::vector<View> views = views_in(clip);
  if (views.empty()) {
    return std::nullopt;
  }
  const ViewInfo& info = views.front().info;
  const double length = info.duration.value_or(0);
  if (std::tm tagged{}; strptime(info.creation_time.value_or("").c_str(), "%FT%T", &tagged)) {
    return RecordingTime{static_cast<double>(timegm(&tagged)), length};
  }
  struct stat status{};
  stat(clip.files.back().c_str(), &status);
  return RecordingTime{static_cast<double>(status.st_mtime) - length, length};
}

}  // namespace stereofuse
