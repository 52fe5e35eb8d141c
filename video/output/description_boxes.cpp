#include "video/output/description_boxes.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cmath>

#include "core/files/file_descriptor.hpp"
#include "video/metadata/iso_boxes.hpp"
#include "video/metadata/movie_box.hpp"
#include "video/output/box_writer.hpp"

namespace stereofuse {
namespace {

void overwrite(const PendingFile& file, std::uint64_t offset, std::string_view text) {
  FileDescriptor output(file.path(), O_WRONLY);
  lseek(output.number(), static_cast<off_t>(offset), SEEK_SET);
  const std::span bytes(reinterpret_cast<const std::uint8_t*>(text.data()), text.size());
  write_all(output.number(), {&bytes, 1}, file.target());
  output.close_written(file.target());
}

std::string apple_boxes(const PictureSpec& picture, const RigRecord& rig) {
  const ProjectionRecord& sphere = picture.projection;
  const char* projection = sphere.kind == ProjectionRecord::Kind::flat ? "rect"
                           : sphere.is_vr180()                         ? "hequ"
                                                                       : "equi";
  constexpr int both_eyes = 3;
  const std::string eyes =
      make_full_box("stri", big_endian(both_eyes, 1)) +
      make_box("cams", make_full_box("blin", big_endian(std::llround(*rig.baseline * 1000), 4))) +
      make_box("cmfy", make_full_box("dadj", big_endian(0, 4)));  // The pixels hold any shift.
  const char* packing =
      picture.stereo->arrangement == EyePacking::Arrangement::side_by_side ? "side" : "over";
  return make_box("vexu", make_box("eyes", eyes) +
                              make_box("proj", make_full_box("prji", projection)) +
                              make_box("pack", make_full_box("pkin", packing))) +
         make_box("hfov", big_endian(std::llround(*rig.field_of_view * 1000), 4));
}

std::string google_boxes(const PictureSpec& picture) {
  const ProjectionRecord& sphere = picture.projection;
  const auto fixed_point = [](std::initializer_list<double> values, int fraction_bits) {
    std::string digits;
    for (const double value : values) {
      digits += big_endian(std::llround(std::ldexp(value, fraction_bits)), 4);
    }
    return digits;
  };
  const std::string mapping =
      sphere.kind == ProjectionRecord::Kind::equirectangular
          ? make_full_box("equi",
                          fixed_point({sphere.top, sphere.bottom, sphere.left, sphere.right}, 32))
          : make_box(sphere.kind == ProjectionRecord::Kind::mesh ? "mshp" : "cbmp",
                     sphere.contents);
  const auto [yaw, pitch, roll] = sphere.pose;
  constexpr std::array stereo_modes{2, 1, 0};
  const int mode = picture.stereo ? stereo_modes[static_cast<int>(picture.stereo->arrangement)] : 0;
  return make_full_box("st3d", big_endian(mode, 1)) +
         make_box("sv3d",
                  make_full_box("svhd", std::string("stereofuse") + '\0') +
                      make_box("proj", make_full_box("prhd", fixed_point({yaw, pitch, roll}, 16)) +
                                           mapping));
}

}  // namespace

std::string description_boxes(const VideoSpec& spec) {
  using enum ProjectionRecord::Kind;
  if (spec.spatial) {
    return apple_boxes(spec.picture, *spec.spatial);
  }
  const ProjectionRecord::Kind kind = spec.picture.projection.kind;
  const bool is_ffmpegs =
      kind == flat || (kind == equirectangular && spec.container != FileType::mov);
  return is_ffmpegs ? "" : google_boxes(spec.picture);
}

void erase_apple_box(const PendingFile& file) {
  constexpr std::uint32_t first_track = 1;
  const MovieBox movie = read_movie_box(file.path());
  const ByteView whole(movie.contents);
  const std::optional<ByteView> description = video_description(whole, first_track);
  if (const std::optional<ByteView> box =
          description ? find_box(*description, "vexu") : std::nullopt) {
    constexpr std::string_view name = "free";
    overwrite(file, movie.offset + 8 + whole.offset_of(*box) - name.size(), name);
  }
}

void add_to_description(const PendingFile& file, const std::string& boxes) {
  const MovieBox movie = read_movie_box(file.path());
  const ByteView old(movie.contents);
  std::string contents(movie.contents.begin(), movie.contents.end());
  ByteView inner = old;
  for (const std::string_view type : {"trak", "mdia", "minf", "stbl", "stsd", ""}) {
    // The table of descriptions opens with a version and their count.
    inner = inner.from(type.empty() ? 8 : 0);
    inner = take_box(inner, type).value();
    contents.replace(old.offset_of(inner) - 8, 4, big_endian(8 + inner.size() + boxes.size(), 4));
  }
  // QuickTime ends some descriptions with four zero bytes, which must stay last.
  ByteView rest = inner.from(video_fields_bytes);
  while (take_box(rest, "")) {
  }
  overwrite(file, movie.offset, make_box("moov", contents.insert(old.offset_of(rest), boxes)));
}

}  // namespace stereofuse
