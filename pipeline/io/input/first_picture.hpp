#pragma once

#include "core/image/proxy.hpp"
#include "pipeline/io/input/view.hpp"

namespace stereofuse {

/// A still, or a video's first frame, scaled down to `size`. It is in the encoding that
/// a profile or a LUT is given when it is applied.
Proxy first_picture(const View& view, Size size);

}  // namespace stereofuse
