#pragma once

#include <optional>

#include "video/ffmpeg/handles.hpp"
#include "video/input/probed_track.hpp"

namespace stereofuse {

/// When the stream's last picture ends, in seconds on the file's clock, if the file says.
std::optional<double> stated_end(const AVStream& stream);

/// The value under `key`, in any case.
std::optional<std::string> tag(const AVDictionary* tags, const char* key);

/// Fills in orientation, packing, HDR metadata, timecode and creation time, from the container or
/// else from the first picture.
void read_stream_tags(const AVFormatContext& input, const AVStream& stream, const AVFrame& first,
                      ProbedTrack& probed);

}  // namespace stereofuse
