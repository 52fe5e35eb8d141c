#pragma once

#include <vector>

#include "video/input/colour_overrides.hpp"
#include "video/input/deinterlace.hpp"
#include "video/input/probed_track.hpp"
#include "video/input/source_files.hpp"

namespace stereofuse {

/// The tracks in a source of any kind: at least one. Throws a `FileError` that names the file and
/// the cause where one cannot be read.
std::vector<ProbedTrack> probe(const SourceFiles& source, const ColourOverrides& overrides,
                               Deinterlace deinterlace);

}  // namespace stereofuse
