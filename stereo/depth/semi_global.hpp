#pragma once

#include <array>
#include <cstdint>
#include "core/image/image.hpp"

namespace stereofuse {

/// R', G' and B', each as a picture of bytes.
using ColourBytes = std::array<Image<std::uint8_t>, 3>;

/// In whole pixels; both ends are tried.
struct SearchRange {
  int min = 0;
  int max = 0;

  [[nodiscard]] int count() const { return max - min + 1; }
};

/// Lengths are multiples of this, whatever the vectors' width, so that all give one result. A width
/// just short of a multiple, and a height that is a multiple, waste no work.
constexpr int matching_block = 64;

/// How much it counts against a match that its two pixels differ in colour.
enum class ColourCost {
  full,
  slight,  ///< For finding out how the views' colours differ, which must not decide the matches.
};

/// One view's best matches in the other, right or wrong.
struct RowMatches {
  Image<float> disparity;  ///< The left view's x less the right one's.
  Image<float> margin;     ///< From 0 where another disparity fits as well to 1.
};

/// Hirschmüller's semi-global matching of two views of one size whose rows agree, for each of them.
/// The cost is of census, slope and colour, and is summed along eight paths that change depth
/// more readily at the picture's edges. The range must be less than the width either way.
std::array<RowMatches, 2> match_rows(const ColourBytes& left, const ColourBytes& right,
                                     SearchRange range, ColourCost colour_cost = ColourCost::full);

}  // namespace stereofuse
