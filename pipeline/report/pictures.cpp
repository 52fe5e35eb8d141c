#include "pipeline/report/pictures.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/image/frame_conversion.hpp"
#include "core/image/proxy.hpp"
#include "pipeline/io/output/proxy_still.hpp"
#include "stereo/packing/eye_mixing.hpp"
#include "stereo/packing/layout.hpp"
#include "video/output/still_encoder.hpp"

namespace stereofuse::report {
namespace {

/// So that any subsampling of chroma fits it.
Size even(Size size) {
  return {std::max(2, size.width / 2 * 2), std::max(2, size.height / 2 * 2)};
}

Frame copy_as(const Frame& frame, Size size, const PixelFormat& format) {
  Frame copy(size, format);
  convert_frame(frame, copy);
  return copy;
}

}  // namespace

Size kept_size(const Rig& rig) {
  const int area_of_all = 2 * (rig.is_still ? 960 * 600 : 720 * 405);
  const auto width = static_cast<int>(std::lround(rig.picture.width * rig.pixel_aspect.value()));
  return even(
      proxy_size({std::max(1, width), rig.picture.height}, area_of_all / rig.graph.view_count));
}

Frame resized(const Frame& frame, Size size) {
  return copy_as(frame, even(size), frame.format());
}

std::vector<Frame> resized(std::span<const Frame> frames, Size size) {
  std::vector<Frame> copies;
  for (const Frame& frame : frames) {
    copies.push_back(resized(frame, size));
  }
  return copies;
}

Frame for_screen(const Frame& frame) {
  return converted(frame, PixelFormat::srgb(8));
}

std::vector<Frame> for_screen(std::span<const Frame> frames) {
  std::vector<Frame> copies;
  for (const Frame& frame : frames) {
    copies.push_back(for_screen(frame));
  }
  return copies;
}

Frame anaglyph_of(const Frame& left, const Frame& right) {
  Frame mixed(left.size(), left.format());
  mix_anaglyph(left, right, mixed);
  return mixed;
}

Frame contact_sheet(std::span<const Frame> views) {
  const Size cell = views.front().size();
  const Arrangement grid =
      arrange(Layout::grid, static_cast<int>(views.size()), cell, {0, 0, cell.width, cell.height});
  Frame sheet = srgb_frame(Proxy(grid.picture_size));
  for (std::size_t view = 0; view < views.size(); ++view) {
    copy_samples(views[view], sheet.window(grid.placements[view].rect));
  }
  return sheet;
}

Picture PictureCoder::operator()(std::string label, const Frame& frame) const {
  constexpr double fine = 4;
  constexpr double coarse = 7;
  constexpr int min_area = 32 * 32;
  const PixelFormat format = storable_format(frame.format(), FileType::jpeg);
  const auto jpeg_at = [&](Size size, double scale) {
    const Frame stored = copy_as(frame, size, format);
    return encode_still({&stored, 1}, {FileType::jpeg, scale}, "a picture of the report");
  };
  Size size = frame.size();
  std::vector<std::uint8_t> jpeg = jpeg_at(size, fine);
  // The coarser scale alone saves about a third.
  for (double slack = 1.4; jpeg.size() > max_bytes_ && size.area() > min_area; slack = 0.85) {
    const double fraction =
        slack * static_cast<double>(max_bytes_) / static_cast<double>(jpeg.size());
    size = even(proxy_size(size, static_cast<int>(fraction * static_cast<double>(size.area()))));
    jpeg = jpeg_at(size, coarse);
  }
  return {std::move(label), size, std::move(jpeg),
          jpeg_at(even(proxy_size(size, 160 * 90)), coarse)};
}

}  // namespace stereofuse::report
