#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace stereofuse {

/// Marks a JPEG as a JPS: side by side, with the right eye first.
std::vector<std::uint8_t> as_jps(std::span<const std::uint8_t> jpeg);

/// Joins JPEGs, the leftmost view first, into one Multi-Picture file.
std::vector<std::uint8_t> as_mpo(std::span<const std::vector<std::uint8_t>> jpegs);

}  // namespace stereofuse
