#pragma once

#include "fusion/features/brightness_ranks.hpp"

namespace stereofuse {

/// A picture's local pattern, free of its exposure and contrast: 128 where it is flat, and 45 codes
/// to a standard deviation. `levels` run from 0 to 1; `window` is odd.
GreyBytes texture_of(const Image<float>& levels, int window);

/// For each pixel of `from`, the mean squared difference of the patch around it from `to` along
/// `flow`, in variances of full texture. Unrelated textures give about 2, and flat patches 0.
Image<float> patch_misfit(const GreyBytes& from, const GreyBytes& to, const Image<Point>& flow);

/// The same against a flat patch: from 0 for none to about 1.
Image<float> texture_energy(const GreyBytes& texture);

}  // namespace stereofuse
