#pragma once

#include <string>
#include <string_view>

#include "calibration/lut/lut3d.hpp"

// A smooth table as bytes that are nearly all zero, so that a deflater leaves a few kilobytes of
// them. Each node is foretold from the coarser lattice around it, and only the miss is kept, in
// steps that leave no node further off than 1/2048. Expanding takes only integers, so it gives the
// same table on every machine.

namespace stereofuse {

/// The size must be a power of two plus one.
std::string compact_lut(const Lut3d& lut);

/// Throws `MalformedData`.
Lut3d expand_lut(std::string_view bytes);

}  // namespace stereofuse
