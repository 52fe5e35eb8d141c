#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

// What a recording holds beside its pictures.

namespace stereofuse {

struct FileRange {
  std::filesystem::path file;
  std::int64_t begin = 0;
  std::int64_t end = 0;
};

/// One file's share of a track.
struct TrackPart {
  std::filesystem::path file;
  int stream = 0;
  /// Added to a time stamp of this file, in seconds, it gives the time on the view's clock.
  double shift = 0;
  /// If there are any, these bytes are read as one file, and `file` only names them.
  std::vector<FileRange> ranges;
};

/// A track of audio or of subtitles.
struct SideTrack {
  std::vector<TrackPart> parts;  ///< One for each chapter file that has the track.
  std::string codec;
  std::string language;
  std::string title;
  int channels = 0;
  std::string layout;    ///< Such as "5.1"; empty where the file gives the channels no places.
  bool is_main = false;  ///< The audio that a player would choose, among what can be decoded.

  static void fields(auto& field, auto& self) {
    field("codec", self.codec);
    field("language", self.language);
    field("title", self.title);
    field("channels", self.channels);
    field("layout", self.layout);
  }
};

/// A named stretch of a video. Times are seconds on the view's clock.
struct ChapterMark {
  double start = 0;
  double end = 0;
  std::string title;

  static void fields(auto& field, auto& self) {
    field("start_seconds", self.start);
    field("end_seconds", self.end);
    field("title", self.title);
  }
};

/// The main one of some tracks, or else the first.
inline const SideTrack& main_track(std::span<const SideTrack> tracks) {
  for (const SideTrack& track : tracks) {
    if (track.is_main) {
      return track;
    }
  }
  return tracks.front();
}

}  // namespace stereofuse
