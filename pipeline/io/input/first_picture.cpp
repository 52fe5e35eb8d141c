#include "pipeline/io/input/first_picture.hpp"

#include "core/image/frame_conversion.hpp"
#include "pipeline/io/input/view_reader.hpp"

namespace stereofuse {

Frame first_frame_of(const View& view) {
  std::optional<TimedFrame> first = ViewReader(view).next();
  if (!first) {
    throw FileError(view.name, "it holds no picture");
  }
  return std::move(first->frame);
}

Proxy first_picture(const View& view, Size size) {
  return make_proxy(converted(first_frame_of(view), PixelFormat::srgb(16)), size);
}

}  // namespace stereofuse
