#pragma once

#include <cstdint>

#include "core/image/proxy.hpp"
#include "fusion/blend/colour_layer.hpp"

namespace stereofuse {

/// A detail picture, and a colour picture laid on it by a homography, at one size.
struct Overlay {
  Proxy detail;
  Proxy colour;
  Image<std::uint8_t> covered;  ///< Not 0 where the colour camera sees.
};

/// Fine detail as a fraction of coarser detail, which contrast does not change.
double sharpness_of(const Image<float>& levels, const Image<std::uint8_t>& covered);

/// The detail picture, blurred by the Gaussian that leaves it as little fine detail as the colour
/// one has.
Proxy equally_soft_detail(const Overlay& overlay);

/// The colour picture less the equally soft detail picture, in each channel.
ColourLayer rgb_difference(const Overlay& overlay);

inline Rgb without_luma(Rgb colour) {
  return colour - Rgb::grey(luma(colour));
}

/// The colour picture less its own luma.
ColourLayer chroma_of(const Overlay& overlay);

}  // namespace stereofuse
