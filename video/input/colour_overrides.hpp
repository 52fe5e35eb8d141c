#pragma once

#include <optional>

#include "core/image/pixel_format.hpp"

namespace stereofuse {

/// What the user knows better than a file's tags.
struct ColourOverrides {
  std::optional<Range> range;
  std::optional<Matrix> matrix;  ///< Not applied to RGB.
  std::optional<Transfer> transfer;
  std::optional<Primaries> primaries;  ///< The matrix is still guessed from the tagged ones.
};

}  // namespace stereofuse
