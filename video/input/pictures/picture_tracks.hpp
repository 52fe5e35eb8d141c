#pragma once

#include <functional>
#include <memory>

#include "video/input/source_files.hpp"
#include "video/input/track.hpp"

namespace stereofuse {

/// One picture, already decoded.
std::shared_ptr<const Track> still_track(TimedFrame picture);

/// Decodes one file of a sequence, or throws a `FileError`.
using PictureReader = std::function<TimedFrame(const std::filesystem::path&)>;

/// A file for each frame. Each pass over them gets a reader of its own.
std::shared_ptr<const Track> sequence_track(SourceFiles sequence,
                                            std::function<PictureReader()> make_reader);

}  // namespace stereofuse
