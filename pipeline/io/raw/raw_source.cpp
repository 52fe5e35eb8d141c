#include "pipeline/io/raw/raw_source.hpp"

#include "pipeline/io/raw/developer.hpp"
#include "video/input/pictures/picture_tracks.hpp"
#include "video/metadata/raw_names.hpp"
#include "video/raw/preview.hpp"

namespace stereofuse {
namespace {

ProbedTrack picture_in(const std::filesystem::path& file, const DevelopSettings& settings) {
  if (!is_x3f_name(file)) {
    return develop_picture(file, settings).picture;
  }
  ProbedTrack jpeg = decode_preview(read_preview(file), file);
  jpeg.provenance.warnings.emplace_back(x3f_warning);
  return jpeg;
}

}  // namespace

bool is_raw_source(const SourceFiles& source) {
  return source.kind != SourceFiles::Kind::chapters &&
         (is_raw_name(source.files.front()) || extension_of(source.files.front()) == ".gpr");
}

ProbedTrack probe_raw(const SourceFiles& source, const RawOptions& options) {
  DevelopSettings settings{.raw = options};
  if (source.kind == SourceFiles::Kind::single) {
    ProbedTrack probed = picture_in(source.files.front(), settings);
    probed.track = still_track(probed.first.share());
    probed.info.is_still = true;
    return probed;
  }
  settings.is_video_frame = true;
  const bool balanced_later = is_measured(options.white_balance);
  if (balanced_later) {
    settings.raw.white_balance = AsShot{};
  }
  ProbedTrack probed = picture_in(source.files.front(), settings);
  if (balanced_later) {
    probed.provenance.illuminant.reset();
  }
  probed.track = sequence_track(source, [settings]() -> PictureReader {
    return
        [settings](const std::filesystem::path& file) { return picture_in(file, settings).first; };
  });
  probed.sequence_length = source.frames.back() + 1;
  return probed;
}

}  // namespace stereofuse
