#pragma once

#include <span>

#include "calibration/lut/lut3d.hpp"
#include "core/colour/rgb.hpp"

namespace stereofuse {

// Textbook colour transfers. Each knows only the colours of two whole pictures, in any order, and
// gives the table that takes the source's toward the target's. Neither may be empty.

/// Grey-world gains; clusters in a*b* paired by nearest centre; then mean L* levelled.
Lut3d kmeans_transfer(std::span<const Rgb> source, std::span<const Rgb> target, int clusters);

/// Mean and spread in lαβ (Reinhard, Ashikhmin, Gooch and Shirley, 2001).
Lut3d reinhard_transfer(std::span<const Rgb> source, std::span<const Rgb> target);

/// Each channel's cumulative histogram.
Lut3d histogram_transfer(std::span<const Rgb> source, std::span<const Rgb> target);

/// The linear Monge-Kantorovich map (Pitié and Kokaram, 2007).
Lut3d mkl_transfer(std::span<const Rgb> source, std::span<const Rgb> target);

}  // namespace stereofuse
