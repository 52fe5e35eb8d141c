#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "video/input/colour_overrides.hpp"
#include "video/input/deinterlace.hpp"
#include "video/input/probed_track.hpp"

namespace stereofuse {

/// A track for each video stream of a recording whose chapters are `files`, but for covers and for
/// streams that cannot be decoded beside one that can.
std::vector<ProbedTrack> probe_recording(std::span<const std::filesystem::path> files,
                                         const ColourOverrides& overrides, Deinterlace deinterlace);

}  // namespace stereofuse
