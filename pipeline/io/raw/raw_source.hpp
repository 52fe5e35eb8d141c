#pragma once

#include "pipeline/io/raw/raw_options.hpp"
#include "video/input/probed_track.hpp"
#include "video/input/source_files.hpp"

namespace stereofuse {

constexpr const char* x3f_warning =
    "X3F sensor data cannot be read, so this is the camera's own JPEG from inside the file";

bool is_raw_source(const SourceFiles& source);

/// A RAW still or sequence as a track of 16-bit sRGB. A sequence's measured white balance is left
/// to the front end, which smooths it over time.
ProbedTrack probe_raw(const SourceFiles& source, const RawOptions& options);

}  // namespace stereofuse
