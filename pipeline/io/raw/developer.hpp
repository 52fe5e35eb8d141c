#pragma once

#include <filesystem>

#include "pipeline/io/raw/develop_settings.hpp"
#include "video/input/probed_track.hpp"

namespace stereofuse {

struct Developed {
  /// 16-bit RGB with square pixels, not yet upright, and what there is to tell of it. No track.
  ProbedTrack picture;
  GammaCurve curve;
  int source_depth = 16;
};

/// Takes one file through every stage.
Developed develop_picture(const std::filesystem::path& file, const DevelopSettings& settings);

}  // namespace stereofuse
