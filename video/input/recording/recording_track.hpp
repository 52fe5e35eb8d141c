#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "video/input/colour_overrides.hpp"
#include "video/input/track.hpp"

namespace stereofuse {

/// One file's share of a recording.
struct Chapter {
  std::filesystem::path file;
  int stream = 0;
  double start = 0;   ///< When it begins on the view's clock.
  double origin = 0;  ///< The same moment on the file's own clock.
};

/// A video stream that runs through one or more files.
std::shared_ptr<const Track> recording_track(std::vector<Chapter> chapters,
                                             const ColourOverrides& overrides);

}  // namespace stereofuse
