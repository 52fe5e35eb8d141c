#pragma once

#include <array>

#include "core/colour/rgb.hpp"
#include "core/image/pixel_format.hpp"

namespace stereofuse {

/// The affine map between a format's three codes, held as floats, and R'G'B'.
struct SampleCoding {
  explicit SampleCoding(const PixelFormat& format);

  [[nodiscard]] Rgb colour(Rgb codes) const { return times(colour_from_codes, codes - black); }
  [[nodiscard]] Rgb codes(Rgb colour) const { return times(codes_from_colour, colour) + black; }

  using Rows = std::array<Rgb, 3>;
  Rgb black;
  Rows colour_from_codes;
  Rows codes_from_colour;

 private:
  static Rgb times(const Rows& rows, Rgb column) {
    return {dot(rows[0], column), dot(rows[1], column), dot(rows[2], column)};
  }
};

}  // namespace stereofuse
