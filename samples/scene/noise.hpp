#pragma once

#include "core/image/image.hpp"

// Randomness as a function of its arguments, so that the sample is the same on every system.

namespace stereofuse::sample {

/// Evenly spread from 0 to 1, and unrelated for any two pairs.
float chance(int first, int second);

/// A cloud-like pattern around 0.5, with features of size 1 and `octaves - 1` halvings of it.
float clouds(Point at, int octaves);

}  // namespace stereofuse::sample
