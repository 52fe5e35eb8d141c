#pragma once

#include <memory>

#include "core/job_control.hpp"
#include "video/output/muxer.hpp"
#include "video/output/video_spec.hpp"

namespace stereofuse::ffmpeg {

/// Feeds a video's audio to its muxer. Times are seconds from the first picture.
class AudioTrack {
 public:
  virtual ~AudioTrack() = default;

  virtual void write_until(double time) = 0;
  /// Writes the rest, up to the video's `end`.
  virtual void finish(double end) = 0;
};

/// Adds the video's audio to `muxer`: copied where the container takes it, and else encoded. Gives
/// null for a silent video, and, with a warning, for audio that cannot be read.
std::unique_ptr<AudioTrack> add_audio_track(Muxer& muxer, const VideoSpec& video,
                                            const JobControl& control);

}  // namespace stereofuse::ffmpeg
