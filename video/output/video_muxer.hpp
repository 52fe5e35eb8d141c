#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/job_control.hpp"
#include "video/output/muxer.hpp"
#include "video/output/track_writer.hpp"
#include "video/output/video_spec.hpp"

namespace stereofuse::ffmpeg {

/// Puts coded pictures into a video, with its other tracks and its tags. Their times count frames.
class VideoMuxer {
 public:
  /// `codecs` describes each video stream.
  VideoMuxer(const PendingFile& file, const VideoSpec& spec,
             const std::vector<const AVCodecParameters*>& codecs, JobControl control);

  /// Takes the packet's data.
  void write(std::size_t track, AVPacket& packet);
  void finish(std::int64_t frames);

 private:
  [[nodiscard]] double seconds(std::int64_t frames) const;

  const PendingFile& file_;
  VideoSpec spec_;
  JobControl control_;
  AVRational frame_duration_;
  std::string own_boxes_;
  Muxer muxer_;
  std::vector<const AVStream*> streams_;
  TrackWriters side_tracks_;
};

}  // namespace stereofuse::ffmpeg
