#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "calibration/lut/lut3d.hpp"

namespace stereofuse {

/// A table's departure from the identity with a whole node in one word, so that it takes one
/// load. A second layer holds what the first rounded away, where that would show.
struct PackedLut {
  static constexpr std::array<int, 3> bits{11, 11, 10};
  static constexpr std::array<int, 3> shifts{0, 11, 22};

  struct Layer {
    std::vector<std::int32_t> words;
    Rgb step;  ///< The value of one count in each channel.
  };

  /// No node is further off than `tolerance`, or than a millionth of the table's range.
  PackedLut(const Lut3d& lut, float tolerance);

  int size;
  Rgb base;  ///< The departure where every count is zero.
  std::vector<Layer> layers;
};

}  // namespace stereofuse
