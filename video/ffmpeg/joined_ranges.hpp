#pragma once

#include <span>

#include "video/ffmpeg/handles.hpp"
#include "video/side_tracks.hpp"

namespace stereofuse::ffmpeg {

void close_joined_ranges(AVIOContext** bytes);

using JoinedRanges = Handle<AVIOContext, close_joined_ranges>;

/// Gives FFmpeg parts of files as one run of bytes.
JoinedRanges join_ranges(std::span<const FileRange> ranges);

/// Whether one of an input's ranges ends after the byte `from`, within what has been read.
bool has_passed_seam(const AVFormatContext& input, std::int64_t from);

}  // namespace stereofuse::ffmpeg
