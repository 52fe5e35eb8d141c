#include "calibration/demosaic/demosaic.hpp"

#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <vector>

#include "calibration/demosaic/tile.hpp"

namespace stereofuse {
namespace {

using demosaicing::Tile;
using demosaicing::TilePlane;

constexpr Size tile_step{TilePlane::width - 2 * TilePlane::margin,
                         TilePlane::height - 2 * TilePlane::margin};

/// The residual method judges smoothness as the eye does, so it works on the root of light. The
/// pedestal keeps noise below black from being cut off, which would lift the shadows.
constexpr float pedestal = 0.02F;

/// Mirrors about the edge samples, which keeps each sample's colour.
int mirrored(int index, int count) {
  const int folded = std::abs(index) % (2 * count - 2);
  return folded < count ? folded : 2 * count - 2 - folded;
}

void load(const MosaicSource& mosaic, int left, int top, bool take_root, const TilePlane& plane) {
  const auto [width, height] = mosaic.size;
  const bool inside = left >= 0 && left + TilePlane::width <= width;
  // All that a row at the picture's edge can mirror.
  const int first = std::max(0, left - TilePlane::width);
  std::vector<float> around(inside ? 0 : std::min(width, left + 2 * TilePlane::width) - first);
  for (int y = 0; y < TilePlane::height; ++y) {
    float* const row = plane.row(y);
    if (inside) {
      mosaic.read(left, mirrored(top + y, height), {row, TilePlane::width});
    } else {
      mosaic.read(first, mirrored(top + y, height), around);
      for (int x = 0; x < TilePlane::width; ++x) {
        row[x] = around[mirrored(left + x, width) - first];
      }
    }
    std::transform(row, row + (take_root ? TilePlane::width : 0), row,
                   [](float value) { return std::sqrt(std::max(value + pedestal, 0.F)); });
  }
}

void deliver(const demosaicing::ColourPlanes& planes, int left, int top, bool undo_root,
             Size picture, const PixelSink& sink) {
  const int begin = std::max(TilePlane::margin, -left);
  const int length = std::min(TilePlane::margin + tile_step.width, picture.width - left) - begin;
  const int bottom = std::min(TilePlane::margin + tile_step.height, picture.height - top);
  for (int y = std::max(TilePlane::margin, -top); y < bottom; ++y) {
    const std::array rows{planes.red.row(y) + begin, planes.green.row(y) + begin,
                          planes.blue.row(y) + begin};
    for (float* const row : rows) {
      std::transform(row, row + (undo_root ? length : 0), row,
                     [](float root) { return root * std::abs(root) - pedestal; });
    }
    sink({left + begin, top + y, length, {rows[0], rows[1], rows[2]}});
  }
}

void require_samples(Size mosaic) {
  if (mosaic.width < 2 || mosaic.height < 2) {
    throw std::invalid_argument("a mosaic needs two by two samples or more");
  }
}

Image<Rgb> halved(const Image<float>& mosaic, BayerPattern pattern) {
  Image<Rgb> picture({mosaic.width() / 2, mosaic.height() / 2});
  tbb::parallel_for(0, picture.height(), [&](int y) {
    for (int x = 0; x < picture.width(); ++x) {
      Rgb sums;
      for (int i = 0; i < 4; ++i) {
        sums[channel_at(pattern, i % 2, i / 2)] += mosaic(2 * x + i % 2, 2 * y + i / 2);
      }
      picture(x, y) = sums * Rgb{1, 0.5F, 1};
    }
  });
  return picture;
}

}  // namespace

MosaicSource MosaicSource::of(const Image<float>& mosaic) {
  return {mosaic.size(), [&mosaic](int x, int y, std::span<float> samples) {
            std::copy_n(&mosaic(x, y), samples.size(), samples.begin());
          }};
}

Image<float> MosaicSource::whole() const {
  Image<float> mosaic(size);
  tbb::parallel_for(0, size.height, [&](int y) {
    read(0, y, {&mosaic(0, y), static_cast<std::size_t>(size.width)});
  });
  return mosaic;
}

Image<Rgb> demosaic(const Image<float>& mosaic, const DemosaicOptions& options) {
  require_samples(mosaic.size());
  if (options.method == DemosaicMethod::half) {
    return halved(mosaic, options.pattern);
  }
  Image<Rgb> picture(mosaic.size());
  demosaic(MosaicSource::of(mosaic), options, [&](const PixelRun& run) {
    Rgb* const row = &picture(run.x, run.y);
    for (int i = 0; i < run.length; ++i) {
      row[i] = {run.channels[0][i], run.channels[1][i], run.channels[2][i]};
    }
  });
  return picture;
}

void demosaic(const MosaicSource& mosaic, const DemosaicOptions& options, const PixelSink& sink) {
  require_samples(mosaic.size);
  // The tiles start on a red sample, if need be one outside the picture.
  const int red_y =
      channel_at(options.pattern, 0, 0) == 0 || channel_at(options.pattern, 1, 0) == 0 ? 0 : 1;
  const int red_x = channel_at(options.pattern, 0, red_y) == 0 ? 0 : 1;
  const int columns = (mosaic.size.width + red_x - 1) / tile_step.width + 1;
  const int rows = (mosaic.size.height + red_y - 1) / tile_step.height + 1;
  const bool by_residuals = options.method == DemosaicMethod::residual;
  const bool rooted = by_residuals && options.encoding == MosaicEncoding::linear;
  tbb::enumerable_thread_specific<Tile> tiles;
  tbb::parallel_for(0, columns * rows, [&](int index) {
    Tile& tile = tiles.local();
    const int left = index % columns * tile_step.width - red_x - TilePlane::margin;
    const int top = index / columns * tile_step.height - red_y - TilePlane::margin;
    load(mosaic, left, top, rooted, tile.mosaic);
    if (by_residuals) {
      demosaicing::demosaic_by_residuals(tile);
    } else {
      demosaicing::demosaic_by_classic(tile, options.method, options.encoding);
    }
    deliver(tile.result, left, top, rooted, mosaic.size, sink);
  });
}

}  // namespace stereofuse
