#pragma once

#include "core/colour/rgb.hpp"
#include "core/image/frame.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// A small R'G'B' copy of a frame, for analysis.
using Proxy = Image<Rgb>;

/// `picture` scaled down to about `area` pixels; never up.
Size proxy_size(Size picture, int area);

/// Each pixel is the mean of the area that it covers.
Proxy make_proxy(const Frame& frame, Size size);

/// The same of the first plane alone for Y'CbCr, which is twice as quick; from 0 to 1.
Image<float> make_grey_proxy(const Frame& frame, Size size);

}  // namespace stereofuse
