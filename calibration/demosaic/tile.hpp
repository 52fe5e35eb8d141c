#pragma once

#include <hwy/aligned_allocator.h>
#include <algorithm>
#include <array>

#include "calibration/demosaic/demosaic.hpp"

namespace stereofuse::demosaicing {

/// One value for each sample of a tile. It may be read a few rows beyond each end, so that filters
/// need no care at the borders; what they leave in the tile's margin is thrown away.
class TilePlane {
 public:
  static constexpr int width = 256;
  static constexpr int height = 144;
  static constexpr int margin = 20;

  TilePlane() : values_(hwy::AllocateAligned<float>(count)) {
    std::fill_n(values_.get(), count, 0.F);
  }

  [[nodiscard]] float* row(int y) const { return values_.get() + (slack_rows + y) * width; }

 private:
  static constexpr int slack_rows = 5;
  static constexpr std::size_t count = std::size_t{width} * (height + 2 * slack_rows);
  hwy::AlignedFreeUniquePtr<float[]> values_;
};

struct ColourPlanes {
  TilePlane red;
  TilePlane green;
  TilePlane blue;
};

/// A piece of the mosaic that starts on a red sample, and room to work on it.
struct Tile {
  TilePlane mosaic;
  ColourPlanes result;
  std::array<ColourPlanes, 2> candidates;
  std::array<TilePlane, 8> scratch;
};

// Each fills `tile.result` from `tile.mosaic`.
void demosaic_by_residuals(Tile& tile);
void demosaic_by_classic(Tile& tile, DemosaicMethod method, MosaicEncoding encoding);

}  // namespace stereofuse::demosaicing
