#pragma once

#include <filesystem>

#include "video/input/probed_track.hpp"
#include "video/raw/raw_file.hpp"

namespace stereofuse {

/// Of an X3F file, or any that LibRaw reads.
Preview read_preview(const std::filesystem::path& file);

/// The decoded picture, its orientation and provenance, without a track. Errors speak of `file`.
ProbedTrack decode_preview(Preview preview, const std::filesystem::path& file);

}  // namespace stereofuse
