#pragma once

#include <memory>
#include <vector>

#include "video/ffmpeg/handles.hpp"

namespace stereofuse::ffmpeg {

/// Feeds a track of audio or subtitles to a video's muxer. Times are seconds from the first
/// picture.
class TrackWriter {
 public:
  virtual ~TrackWriter() = default;

  virtual void write_until(double time) = 0;
  /// Writes the rest, up to the video's `end`.
  virtual void finish(double end) { write_until(end); }
};

using TrackWriters = std::vector<std::unique_ptr<TrackWriter>>;

/// Passes on a track's language, title and purpose, such as commentary or forced subtitles.
inline void copy_track_labels(const AVStream& source, AVStream& target) {
  for (const char* key : {"language", "title"}) {
    if (const AVDictionaryEntry* entry = av_dict_get(source.metadata, key, nullptr, 0)) {
      av_dict_set(&target.metadata, key, entry->value, 0);
    }
  }
  target.disposition = source.disposition;
}

}  // namespace stereofuse::ffmpeg
