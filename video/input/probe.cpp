#include "video/input/probe.hpp"

#include "video/input/pictures/picture_file.hpp"
#include "video/input/pictures/picture_probe.hpp"
#include "video/input/recording/recording_probe.hpp"

namespace stereofuse {

std::vector<ProbedTrack> probe(const SourceFiles& source, const ColourOverrides& overrides,
                               Deinterlace deinterlace) {
  if (source.kind == SourceFiles::Kind::sequence) {
    std::vector<ProbedTrack> tracks;
    tracks.push_back(probe_sequence(source, overrides));
    return tracks;
  }
  if (source.kind == SourceFiles::Kind::single && is_picture_file(source.files.front())) {
    return probe_still(source.files.front(), overrides);
  }
  return probe_recording(source.files, overrides, deinterlace);
}

}  // namespace stereofuse
