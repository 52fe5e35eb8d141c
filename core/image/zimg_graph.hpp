#pragma once

#include "core/image/frame.hpp"

namespace stereofuse {

/// The luminance, in cd/m², at which SDR white sits in HDR (ITU-R BT.2408).
constexpr double reference_white_luminance = 203;

/// Converts by one zimg graph, reading `source` as if its format were `source_format`. zimg clips
/// where the target's range of light is smaller. Each thread keeps the graphs it used last.
void run_zimg_graph(const Frame& source, const PixelFormat& source_format, const Frame& target);

}  // namespace stereofuse
