#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/job_control.hpp"
#include "video/output/film_spec.hpp"
#include "video/output/muxer.hpp"
#include "video/output/sound_track.hpp"

namespace stereofuse::ffmpeg {

/// Puts coded pictures into a film, with its sound and tags. Their times count frames.
class FilmMuxer {
 public:
  /// `codecs` describes each video stream.
  FilmMuxer(const PendingFile& file, const FilmSpec& spec,
            const std::vector<const AVCodecParameters*>& codecs, JobControl control);

  /// Takes the packet's data.
  void write(std::size_t track, AVPacket& packet);
  void finish(std::int64_t frames);

 private:
  [[nodiscard]] double seconds(std::int64_t frames) const;

  JobControl control_;
  AVRational frame_duration_;
  Muxer muxer_;
  std::vector<const AVStream*> streams_;
  std::unique_ptr<SoundTrack> sound_;
};

}  // namespace stereofuse::ffmpeg
