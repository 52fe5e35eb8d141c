#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "video/input/colour_overrides.hpp"
#include "video/input/probed_track.hpp"
#include "video/input/source_files.hpp"

namespace stereofuse {

/// A track for the picture in a file, or for each viewpoint of an MPO or a spatial photo, from left
/// to right.
std::vector<ProbedTrack> probe_still(const std::filesystem::path& file,
                                     const ColourOverrides& overrides);

/// A JPEG that was taken out of `file`, without a track.
ProbedTrack probe_embedded_jpeg(std::span<const std::uint8_t> jpeg,
                                const std::filesystem::path& file);

/// The first picture's tags stand for the whole sequence.
ProbedTrack probe_sequence(const SourceFiles& sequence, const ColourOverrides& overrides);

}  // namespace stereofuse
