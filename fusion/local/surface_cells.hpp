#pragma once

#include <algorithm>
#include <optional>
#include "core/image/exclusion_mask.hpp"
#include "fusion/flow/colour_pairs.hpp"
#include "fusion/flow/correspondence.hpp"

namespace stereofuse {

/// One small part of a picture, and what another picture shows of the same surface.
struct SurfaceCell {
  Rgb whole;        ///< The mean of all its pixels.
  Observation own;  ///< The mean of those that were found again.
  Observation target;
  float confidence = 0;  ///< Up to 1, where all were.
  float weight = 0;   ///< The same, less what lies on edges, where a slight slip reads as a colour.
  float texture = 0;  ///< How far the match rests on texture, and not on both being flat.
};
using SurfaceCells = Image<SurfaceCell>;

/// Each cell covers `side` by `side` pixels, or about.
constexpr Size grid_of(Size picture, int side) {
  return {std::max(1, picture.width / side), std::max(1, picture.height / side)};
}

SurfaceCells pair_surfaces(const Proxy& own, const Proxy& target,
                           const Correspondence& correspondence, int side);

/// Takes all confidence from the cells that either mask covers.
void exclude(SurfaceCells& cells, const ExclusionMask& own, const ExclusionMask& target);

/// The cells as the two functions, which take an `Observation`, correct their colours.
SurfaceCells corrected(SurfaceCells cells, const auto& correct_own, const auto& correct_target) {
  for (SurfaceCell& cell : cells.pixels()) {
    const Rgb before = cell.own.colour;
    cell.own.colour = correct_own(cell.own);
    cell.whole += cell.own.colour - before;
    if (cell.confidence > 0) {
      cell.target.colour = correct_target(cell.target);
    }
  }
  return cells;
}

/// How far regions of a picture, each the size of a distant face, differ from the other picture's,
/// in CIEDE2000 of their mean colours, in which noise cancels.
struct SurfaceDifference {
  static constexpr int cells_in_picture = 96 * 54;  ///< That give regions of that size.

  double high = 0;  ///< What 98 regions in a hundred stay within.
  double worst = 0;
  Point position;  ///< Of the worst.
};

/// Nothing where too few regions were found in both.
std::optional<SurfaceDifference> measure_surfaces(const SurfaceCells& cells);

}  // namespace stereofuse
