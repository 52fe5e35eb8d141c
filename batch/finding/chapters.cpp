#include "batch/finding/chapters.hpp"

#include <cmath>
#include <map>

#include "video/input/gopro_name.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

/// AVCHD splits a little under 2 GiB, and most others under 4.
constexpr std::uintmax_t smallest_full_chapter = 1'900'000'000;
/// Seconds; FAT keeps times in steps of two.
constexpr double clock_slack = 2.5;

void append(Clip& recording, const Clip& chapter) {
  recording.files.push_back(chapter.source);
  recording.bytes += chapter.bytes;
}

/// A name without its digits.
std::string series_of(const Clip& clip) {
  std::string name = clip.source.filename();
  std::erase_if(name, [](char letter) { return letter >= '0' && letter <= '9'; });
  return name;
}

bool runs_into(const Clip& earlier, const Clip& later) {
  // Joined names are parted by plus signs.
  if (earlier.bytes < smallest_full_chapter ||
      (earlier.source.native() + later.source.native()).find('+') != std::string::npos) {
    return false;
  }
  const std::optional<RecordingTime> first = recording_time(earlier);
  const std::optional<RecordingTime> second = recording_time(later);
  return first && second && std::abs(first->start + first->length - second->start) < clock_slack;
}

}  // namespace

std::vector<Clip> join_chapters(std::vector<Clip> clips) {
  struct Open {
    std::size_t recording = 0;
    Clip last_chapter;
  };
  std::vector<Clip> joined;
  std::map<std::pair<fs::path, std::string>, Open> open_by_series;
  for (Clip& clip : clips) {
    if (!clip.is_video()) {
      joined.push_back(std::move(clip));
      continue;
    }
    const std::optional<GoProName> gopro = GoProName::of(clip.source);
    const std::pair key(clip.source.parent_path(),
                        gopro ? gopro->series + gopro->recording : series_of(clip));
    const auto open = open_by_series.find(key);
    if (open != open_by_series.end() && (gopro || runs_into(open->second.last_chapter, clip))) {
      Clip& recording = joined[open->second.recording];
      append(recording, clip);
      if (!gopro) {  // GoPro's first chapter brings the others.
        recording.source += "+" + clip.source.native();
      }
      open->second.last_chapter = std::move(clip);
    } else {
      if (!gopro || gopro->is_first()) {
        open_by_series[key] = {joined.size(), clip};
      }
      joined.push_back(std::move(clip));
    }
  }
  return joined;
}

}  // namespace stereofuse
