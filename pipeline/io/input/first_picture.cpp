#include "pipeline/io/input/first_picture.hpp"

#include "core/image/frame_conversion.hpp"
#include "pipeline/io/input/view_reader.hpp"

namespace stereofuse {

Proxy first_picture(const View& view, Size size) {
  const std::optional<TimedFrame> first = ViewReader(view).next();
  if (!first) {
    throw FileError(view.name, "it holds no picture");
  }
  return make_proxy(converted(first->frame, PixelFormat::srgb(16)), size);
}

}  // namespace stereofuse
