#pragma once

#include "core/image/proxy.hpp"
#include "pipeline/io/input/view.hpp"

namespace stereofuse {

/// A still, or a video's first frame. Throws a `FileError` where there is none.
Frame first_frame_of(const View& view);

/// The same scaled down to `size`, in the encoding that a profile or a LUT is given.
Proxy first_picture(const View& view, Size size);

}  // namespace stereofuse
