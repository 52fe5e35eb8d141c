#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "video/input/colour_overrides.hpp"
#include "video/input/probed_track.hpp"

namespace stereofuse {

/// A track for each video stream of a recording whose chapters are `files`. It decodes one picture
/// of each, since only a picture tells when a stream starts and how it is tagged.
std::vector<ProbedTrack> probe_recording(std::span<const std::filesystem::path> files,
                                         const ColourOverrides& overrides);

}  // namespace stereofuse
