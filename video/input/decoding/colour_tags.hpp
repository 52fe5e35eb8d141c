#pragma once

#include <filesystem>

#include "video/ffmpeg/handles.hpp"
#include "video/input/colour_overrides.hpp"
#include "video/input/probed_track.hpp"

namespace stereofuse {

enum class PictureKind { video, still };

/// What a decoded picture's samples mean: by `overrides`, else by its tags, else by the guess that
/// players make, which is added to `provenance`. Depth and subsampling are left at their defaults.
/// Throws for a matrix that cannot be converted.
PixelFormat read_colour_tags(const AVFrame& picture, PictureKind kind,
                             const ColourOverrides& overrides, const std::filesystem::path& file,
                             Provenance& provenance);

}  // namespace stereofuse
