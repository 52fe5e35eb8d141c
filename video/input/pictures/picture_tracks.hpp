#pragma once

#include <memory>

#include "video/input/colour_overrides.hpp"
#include "video/input/source_files.hpp"
#include "video/input/track.hpp"

namespace stereofuse {

/// One picture, already decoded.
std::shared_ptr<const Track> still_track(TimedFrame picture);

/// A file for each frame.
std::shared_ptr<const Track> sequence_track(SourceFiles sequence, const ColourOverrides& overrides);

}  // namespace stereofuse
