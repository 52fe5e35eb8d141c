#pragma once

#include <functional>

#include "core/image/frame.hpp"
#include "core/image/proxy.hpp"

namespace stereofuse::test {

/// Gives the R'G'B' at a position.
using Painter = std::function<Rgb(Point)>;

Frame paint_frame(Size size, const PixelFormat& format, const Painter& painter);
Proxy paint_proxy(Size size, const Painter& painter);

int code_at(const Frame& frame, int plane, int x, int y);
/// The three codes that make up the pixel at `x`, `y`.
Rgb codes_at(const Frame& frame, int x, int y);

/// A colourful pattern of blobs of many sizes that never repeats; another for each `seed`.
Rgb mottle(Point position, int seed = 0);

/// Mean CIEDE2000.
double mean_difference(const Proxy& first, const Proxy& second);

}  // namespace stereofuse::test
