#include "video/output/spatial_video.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cmath>

#include "core/files/file_descriptor.hpp"
#include "video/metadata/iso_boxes.hpp"
#include "video/metadata/movie_box.hpp"
#include "video/output/box_writer.hpp"

namespace stereofuse {
namespace {

std::string spatial_boxes(EyePacking::Arrangement arrangement, const RigRecord& rig) {
  constexpr int both_eyes = 3;
  const std::string eyes =
      make_full_box("stri", big_endian(both_eyes, 1)) +
      make_box("cams", make_full_box("blin", big_endian(std::llround(*rig.baseline * 1000), 4))) +
      make_box("cmfy", make_full_box("dadj", big_endian(0, 4)));  // The pixels hold any shift.
  const char* packing = arrangement == EyePacking::Arrangement::side_by_side ? "side" : "over";
  return make_box("vexu", make_box("eyes", eyes) + make_box("proj", make_full_box("prji", "rect")) +
                              make_box("pack", make_full_box("pkin", packing))) +
         make_box("hfov", big_endian(std::llround(*rig.field_of_view * 1000), 4));
}

}  // namespace

void tag_as_spatial(const PendingFile& file, EyePacking::Arrangement arrangement,
                    const RigRecord& rig) {
  const MovieBox movie = read_movie_box(file.path());
  const ByteView old(movie.contents);
  const std::string added = spatial_boxes(arrangement, rig);
  std::string contents(movie.contents.begin(), movie.contents.end());
  ByteView inner = old;
  for (const std::string_view type : {"trak", "mdia", "minf", "stbl", "stsd", "hvc1"}) {
    // The table of descriptions opens with a version and their count.
    inner = find_box(inner.from(type == "hvc1" ? 8 : 0), type).value();
    contents.replace(old.offset_of(inner) - 8, 4, big_endian(8 + inner.size() + added.size(), 4));
  }
  const std::string whole =
      make_box("moov", contents.insert(old.offset_of(inner) + inner.size(), added));

  FileDescriptor output(file.path(), O_WRONLY);
  lseek(output.number(), static_cast<off_t>(movie.offset), SEEK_SET);
  const std::span bytes(reinterpret_cast<const std::uint8_t*>(whole.data()), whole.size());
  write_all(output.number(), {&bytes, 1}, file.target());
  output.close_written(file.target());
}

}  // namespace stereofuse
