#pragma once

#include <string>
#include <vector>

#include "calibration/chart/colour_checker.hpp"
#include "core/colour/rgb.hpp"
#include "core/image/geometry.hpp"

namespace stereofuse {

struct ReferencePatch {
  std::string name;
  Rgb linear;  ///< sRGB's primaries and white; may lie outside its gamut.
};

/// What a chart's patches truly are, row by row.
using ReferenceChart = std::vector<ReferencePatch>;

ReferenceChart colour_checker_reference(CheckerEdition edition);

/// Colours for a display to show in place of a chart: the ColorChecker's on its grid, else an even
/// spread. The last row is grey, and starts with the display's full white.
ReferenceChart display_patches(Size grid);

}  // namespace stereofuse
