#pragma once

#include "calibration/raw/output_space.hpp"
#include "core/frame.hpp"
#include "core/image.hpp"

namespace stereofuse {

/// The gain after `mix` that lets one pixel in a hundred clip.
float auto_brightness(const Image<Rgb>& light, const ChannelMix& mix);

/// Mixes, clips and encodes in one pass, to 16-bit RGB. The frame is tagged sRGB whatever it holds.
Frame render_light(const Image<Rgb>& light, const ChannelMix& mix, const GammaCurve& curve);

}  // namespace stereofuse
