#pragma once

#include <optional>

#include "core/image/frame.hpp"
#include "fusion/features/point_match.hpp"

namespace stereofuse {

/// The Gaussian blur that would make the sharper of two pictures as soft as the other: its sigma,
/// in pixels of `first`, positive where `second` is the softer. Nothing where too few of the
/// matches have detail around them. They need be right only to a few pixels.
///
/// Spectra of patches are compared by their shape, so exposure, contrast and noise matter little.
std::optional<float> relative_blur(const Frame& first, const Frame& second,
                                   const PointMatches& matches);

}  // namespace stereofuse
