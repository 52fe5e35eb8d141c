#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "video/input/framing.hpp"
#include "video/input/probed_track.hpp"

namespace stereofuse {

struct ProbedSource {
  std::string name;
  std::vector<std::filesystem::path> files;
  std::vector<ProbedTrack> tracks;
};

/// Where in a source one view lies. It points into that source.
struct FramedTrack {
  std::string name;
  const ProbedSource* source = nullptr;
  const ProbedTrack* track = nullptr;
  Framing framing;
  Provenance provenance;
};

/// The views in a source, left eye first: the halves of a packed picture, or else its tracks.
/// `upright_packing` overrides the source's own tag.
std::vector<FramedTrack> all_views_in(const ProbedSource& source,
                                      const std::optional<EyePacking>& upright_packing);

/// The one view that a source gives beside other sources.
FramedTrack first_view_in(const ProbedSource& source);

}  // namespace stereofuse
