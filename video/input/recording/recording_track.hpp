#pragma once

#include <memory>
#include <vector>

#include "video/input/colour_overrides.hpp"
#include "video/input/deinterlace.hpp"
#include "video/input/recording/demuxer.hpp"
#include "video/input/recording/picture_shape.hpp"
#include "video/input/track.hpp"

namespace stereofuse {

/// How a video stream's decoded pictures become frames.
struct VideoReading {
  ColourOverrides colour;
  Deinterlace deinterlace = Deinterlace::frame;
  StatedShape shape;
  std::optional<unsigned> view;  ///< Of MV-HEVC.
};

/// A video stream that runs through one or more files.
std::shared_ptr<const Track> recording_track(std::vector<VideoPart> parts,
                                             const VideoReading& reading);

}  // namespace stereofuse
