#include "video/input/pictures/picture_probe.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/view_clock.hpp"
#include "video/ffmpeg/base64.hpp"
#include "video/input/decoding/frame_importer.hpp"
#include "video/input/pictures/heif_file.hpp"
#include "video/input/pictures/picture_file.hpp"
#include "video/input/pictures/picture_tracks.hpp"
#include "video/metadata/panorama_xmp.hpp"

namespace stereofuse {
namespace {

ProbedTrack probe_picture(const PictureFile& file, std::size_t offset,
                          const ColourOverrides& overrides) {
  const PictureMetadata metadata = file.metadata(offset);
  FrameImporter importer(PictureKind::still, overrides);
  ProbedTrack probed{.first = importer.import(file.decode(offset), 0, file.path()),
                     .info = {.exif = metadata.exif},
                     .provenance = importer.provenance(),
                     .orientation = metadata.orientation,
                     .packing = metadata.packing,
                     .parallax = metadata.parallax};
  probed.provenance.codec = file.codec_name();
  if (const std::string extension = extension_of(file.path());
      !probed.packing && (extension == ".jps" || extension == ".pns")) {
    probed.packing = {.squeeze = EyePacking::Squeeze::none, .right_first = true};
  }
  return probed;
}

/// Gives a photo its projection, and a VR180 photo its right eye.
void add_panorama(const PictureFile& file, const ColourOverrides& overrides,
                  std::vector<ProbedTrack>& tracks) {
  const PictureMetadata metadata = file.metadata();
  PanoramaXmp panorama = read_panorama_xmp(metadata.xmp, metadata.extended_xmp);
  if (panorama.promises_right_eye && tracks.size() == 1) {
    if (const std::vector<std::uint8_t> jpeg = from_base64(std::move(panorama.right_eye));
        is_jpeg(ByteView(jpeg))) {
      tracks.push_back(probe_picture(PictureFile(jpeg, file.path()), 0, overrides));
      tracks.back().info.exif = metadata.exif;
      tracks.back().orientation = metadata.orientation;
    } else {
      tracks.front().provenance.warnings.emplace_back(
          "the right eye that its XMP names is missing, damaged or not a JPEG");
    }
  }
  for (ProbedTrack& track : tracks) {
    track.info.projection = panorama.projection;
  }
}

std::vector<ProbedTrack> probe_heif(const std::filesystem::path& name,
                                    const ColourOverrides& overrides) {
  const HeifFile file(name);
  const SpatialTags& tags = file.spatial_tags();
  std::vector<ProbedTrack> tracks;
  for (const std::uint32_t item : file.items()) {
    FrameImporter importer(PictureKind::still, overrides);
    tracks.push_back({.first = importer.import(file.decode(item), 0, name),
                      .info = {.rig = tags.rig, .exif = file.exif(item)},
                      .provenance = importer.provenance(),
                      .parallax = tags.parallax});
    tracks.back().provenance.codec = "heif";
    if (tracks.back().info.exif.empty()) {
      tracks.back().info.exif = tracks.front().info.exif;
    }
  }
  return tracks;
}

ffmpeg::FrameHandle decode_first_picture(const std::filesystem::path& name) {
  if (!is_heif_file(name)) {
    return PictureFile(name).decode();
  }
  const HeifFile file(name);
  return file.decode(file.items().front());
}

/// Where the file's views begin, from left to right. An ordinary JPEG may index a preview or a gain
/// map, so a picture of no stated kind counts only in a file named .mpo.
std::vector<std::size_t> viewpoint_offsets(const PictureFile& file) {
  using Kind = IndexedPicture::Kind;
  const bool named_mpo = extension_of(file.path()) == ".mpo";
  std::vector<IndexedPicture> index = file.metadata().index;
  const bool has_viewpoints = std::ranges::count(index, Kind::viewpoint, &IndexedPicture::kind) > 1;
  std::erase_if(index, [&](const IndexedPicture& picture) {
    return picture.kind != Kind::viewpoint &&
           (has_viewpoints || !named_mpo || picture.kind == Kind::thumbnail);
  });
  if (index.size() < 2) {
    return {0};
  }
  if (index.size() > max_views) {
    throw FileError(file.path(), fmt::format("its {} pictures are past the limit of {} views",
                                             index.size(), max_views));
  }
  std::vector<std::size_t> offsets(index.size());
  std::ranges::transform(index, offsets.begin(), &IndexedPicture::offset);
  const auto number = [&](std::size_t offset) { return file.metadata(offset).viewpoint_number; };
  if (std::ranges::all_of(offsets,
                          [&](std::size_t offset) { return number(offset).has_value(); })) {
    std::ranges::stable_sort(offsets, {}, number);
  }
  return offsets;
}

}  // namespace

std::vector<ProbedTrack> probe_still(const std::filesystem::path& file,
                                     const ColourOverrides& overrides) {
  std::vector<ProbedTrack> tracks;
  if (is_heif_file(file)) {
    tracks = probe_heif(file, overrides);
  } else {
    const PictureFile pictures(file);
    for (const std::size_t offset : viewpoint_offsets(pictures)) {
      tracks.push_back(probe_picture(pictures, offset, overrides));
    }
    add_panorama(pictures, overrides, tracks);
  }
  for (ProbedTrack& probed : tracks) {
    probed.track = still_track(probed.first.share());
    probed.info.is_still = true;
  }
  return tracks;
}

ProbedTrack probe_embedded_jpeg(std::span<const std::uint8_t> jpeg,
                                const std::filesystem::path& file) {
  return probe_picture(PictureFile(jpeg, file), 0, {});
}

ProbedTrack probe_sequence(const SourceFiles& sequence, const ColourOverrides& overrides) {
  const std::filesystem::path& first = sequence.files.front();
  ProbedTrack probed = is_heif_file(first) ? std::move(probe_heif(first, overrides).front())
                                           : probe_picture(PictureFile(first), 0, overrides);
  probed.track = sequence_track(sequence, [overrides]() -> PictureReader {
    return [importer = std::make_shared<FrameImporter>(PictureKind::still, overrides)](
               const std::filesystem::path& file) {
      return importer->import(decode_first_picture(file), 0, file);
    };
  });
  probed.sequence_length = sequence.frames.back() + 1;
  return probed;
}

}  // namespace stereofuse
