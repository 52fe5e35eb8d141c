#pragma once

#include "core/job_control.hpp"
#include "video/output/muxer.hpp"
#include "video/output/track_writer.hpp"
#include "video/output/video_spec.hpp"

namespace stereofuse::ffmpeg {

/// Adds the video's subtitles to `muxer`, with their fonts: copied where the container takes them,
/// and else converted if they are text. A note names those that are left out.
TrackWriters add_subtitle_tracks(Muxer& muxer, const VideoSpec& video, const JobControl& control);

}  // namespace stereofuse::ffmpeg
