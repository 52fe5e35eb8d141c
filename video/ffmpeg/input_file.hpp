#pragma once

#include <filesystem>
#include <span>

#include "video/ffmpeg/handles.hpp"
#include "video/side_tracks.hpp"

namespace stereofuse::ffmpeg {

void close_input(AVFormatContext** input);

using InputHandle = Handle<AVFormatContext, close_input>;

/// Opens a local file for demuxing and reads what its header states. The name is taken literally,
/// never as a URL or a pattern, and the file cannot have any other opened: playlists are refused.
/// Throws a `FileError` that says why a file is no media. Any `ranges` are read in its place.
InputHandle open_header(const std::filesystem::path& file, std::span<const FileRange> ranges = {});

/// Reads a bounded way into the streams for what the header leaves out.
void analyse_streams(AVFormatContext& input, const std::filesystem::path& file);

/// `open_header`, then `analyse_streams`.
InputHandle open_input(const std::filesystem::path& file, std::span<const FileRange> ranges = {});

/// MP4 or QuickTime.
bool is_iso_media(const AVFormatContext& input);
bool is_matroska(const AVFormatContext& input);

}  // namespace stereofuse::ffmpeg
