#pragma once

#include "core/image/frame.hpp"

namespace stereofuse {

/// One of the eight ways to turn and mirror a picture: first the transposition, then the mirrors.
struct Orientation {
  bool transpose = false;
  bool mirror_x = false;  ///< Exchanges left and right.
  bool mirror_y = false;  ///< Exchanges top and bottom.

  [[nodiscard]] Size applied_to(Size size) const {
    return transpose ? Size{size.height, size.width} : size;
  }
  bool operator==(const Orientation&) const = default;
};

/// The format nearest to `format` whose chroma samples still lie on their grid once oriented.
PixelFormat orientable_format(const PixelFormat& format, Size size, const Orientation& orientation);

/// Moves every sample to its position in `target`. Both frames have one format, an orientable one.
void orient_frame(const Frame& source, const Orientation& orientation, const Frame& target);

}  // namespace stereofuse
