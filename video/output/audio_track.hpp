#pragma once

#include "core/job_control.hpp"
#include "video/output/muxer.hpp"
#include "video/output/track_writer.hpp"
#include "video/output/video_spec.hpp"

namespace stereofuse::ffmpeg {

/// Adds the video's audio tracks to `muxer`: copied where the container takes them, and else
/// encoded. One that cannot be read is left out, with a warning.
TrackWriters add_audio_tracks(Muxer& muxer, const VideoSpec& video, const JobControl& control);

}  // namespace stereofuse::ffmpeg
