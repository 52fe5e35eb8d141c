#pragma once

#include <filesystem>

#include "video/ffmpeg/handles.hpp"

namespace stereofuse::ffmpeg {

/// Opens a local file for demuxing and reads what its header states. The name is taken literally,
/// never as a URL or a pattern, and the file cannot have any other opened: playlists are refused.
/// Throws a `FileError` that says why a file is no media.
InputHandle open_header(const std::filesystem::path& file);

/// Reads a bounded way into the streams for what the header leaves out.
void analyse_streams(AVFormatContext& input, const std::filesystem::path& file);

/// `open_header`, then `analyse_streams`.
InputHandle open_input(const std::filesystem::path& file);

}  // namespace stereofuse::ffmpeg
