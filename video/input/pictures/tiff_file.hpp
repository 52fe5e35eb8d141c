#pragma once

#include <filesystem>

#include "core/image/orientation.hpp"
#include "video/ffmpeg/handles.hpp"

// TIFF and BigTIFF are read by LibTIFF. FFmpeg gives a black picture for the kinds that it lacks.

namespace stereofuse {

/// By its first bytes.
bool is_tiff_file(const std::filesystem::path& file);

Orientation tiff_orientation(const std::filesystem::path& file);

/// The file's first picture as it is stored, with any ICC profile. Every fault is a `FileError`.
ffmpeg::FrameHandle decode_tiff(const std::filesystem::path& file);

}  // namespace stereofuse
