#include "pipeline/io/lut/hald_image.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdint>

#include "calibration/lut/lut_tables.hpp"
#include "core/error.hpp"
#include "core/image/frame_conversion.hpp"
#include "pipeline/io/input/first_picture.hpp"
#include "video/output/still_encoder.hpp"

namespace stereofuse {
namespace {

int level_for(int size) {
  return static_cast<int>(std::ceil(std::sqrt(size)));
}

/// The samples as they are stored: they are a table's values, whatever the file's tags say.
Frame samples_of(const std::filesystem::path& file) {
  const InputOptions input{.sources = {file}, .colour = {.transfer = Transfer::srgb}};
  const Frame picture = first_frame_of(probe_views(input).front());
  PixelFormat format = picture.format();
  if (format.matrix != Matrix::rgb) {
    format = {16, Subsampling::s444, Matrix::rgb, Range::full, format.transfer, format.primaries};
  }
  return converted(picture, format);
}

}  // namespace

Lut3d read_hald(const std::filesystem::path& file) {
  const Frame frame = samples_of(file);
  const int side = frame.size().width;
  const int level = static_cast<int>(std::lround(std::cbrt(side)));
  if (frame.size().height != side || level * level * level != side || level < 2 ||
      level * level > max_lut_size) {
    throw FileError(file, fmt::format("found {}x{} pixels, expected a Hald image: a square whose "
                                      "side is the cube of 2 to 16, such as 512 or 1728",
                                      side, frame.size().height));
  }
  const PixelFormat& format = frame.format();
  int index = 0;
  return Lut3d::sampling(level * level, [&](Rgb node) {
    const int x = index % side;
    const int y = index++ / side;
    for (int c = 0; c < 3; ++c) {
      const Plane& plane = frame.plane(c);
      node[c] = format.depth > 8 ? static_cast<float>(plane.row<std::uint16_t>(y)[x])
                                 : static_cast<float>(plane.row<std::uint8_t>(y)[x]);
    }
    return node / Rgb::grey(static_cast<float>(format.max_code()));
  });
}

int hald_size_for(int size) {
  const int square = level_for(size) * level_for(size);
  return square == size ? size : std::max(square, 64);
}

void append_hald(PendingFile& file, const Lut3d& lut) {
  const int side = level_for(lut.size()) * lut.size();
  const Frame frame({side, side}, PixelFormat::srgb(16));
  int index = 0;
  for (const Rgb& node : lut.red_fastest_nodes()) {
    for (int c = 0; c < 3; ++c) {
      frame.plane(c).row<std::uint16_t>(index / side)[index % side] =
          static_cast<std::uint16_t>(std::lround(clamp_unit(node[c]) * max_hald_code));
    }
    ++index;
  }
  const StillSpec spec{.type = file_type_of(file.target()).value_or(FileType::png)};
  file.append(encode_still({&frame, 1}, spec, file.target()));
}

}  // namespace stereofuse
