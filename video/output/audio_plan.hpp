#pragma once

#include <string>

#include "video/ffmpeg/handles.hpp"
#include "video/output/video_spec.hpp"

namespace stereofuse::ffmpeg {

/// Whether players expect this codec in this video; FFmpeg would store many more.
bool takes_as_it_is(AVCodecID codec, const VideoSpec& video);

enum class AudioCodec { aac, pcm, opus };

/// How a track is encoded so that every channel is kept, and none gets a place it did not have.
struct AudioPlan {
  AudioCodec codec = AudioCodec::aac;
  AudioFormat format;
  bool is_split_in_pairs = false;  ///< Each two channels become a track.
  std::string note;                ///< What is done that the user would not expect, and why.
};

AudioPlan plan_audio(const AVCodecParameters& source, const VideoSpec& video);

}  // namespace stereofuse::ffmpeg
