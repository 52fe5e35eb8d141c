#include "fusion/local/surface_cells.hpp"

#include <algorithm>
#include <cmath>
#include <vector>
#include "core/colour/lab.hpp"
#include "core/statistics.hpp"
#include "fusion/local/edge_smoother.hpp"

namespace stereofuse {

namespace {

constexpr int region_side = 4;

struct RegionDifference {
  double plain = 0;
  /// Slips among many colours leave differences too. This is only what stands out from the cells'
  /// scatter, and from a little of their contrast.
  double sure = 0;
};

std::optional<RegionDifference> region_difference(const SurfaceCells& cells, int left, int top) {
  constexpr float min_confidence = 0.35F * region_side * region_side;
  constexpr float part_of_contrast = 0.03F;
  Weighted own;
  Weighted apart;
  float squares = 0;
  float confidence = 0;
  const auto spread = [](Rgb colour, Rgb step) {
    return dot(step, step) + part_of_contrast * dot(colour, colour);
  };
  for (int i = 0; i < region_side * region_side; ++i) {
    const SurfaceCell& cell = cells(left + i % region_side, top + i / region_side);
    const Rgb step = cell.target.colour - cell.own.colour;
    own = own + Weighted{cell.own.colour, 1} * cell.weight;
    apart = apart + Weighted{step, 1} * cell.weight;
    squares += spread(cell.own.colour, step) * cell.weight;
    confidence += cell.confidence;
  }
  if (confidence < min_confidence) {
    return std::nullopt;
  }
  const Rgb colour = own.sum / own.weight;
  const Rgb step = apart.sum / own.weight;
  const float doubt = squares / own.weight - spread(colour, step);
  const float sure = std::sqrt(clamp_unit(1 - doubt / (dot(step, step) + 1e-9F)));
  const Lab from = lab_from_srgb(colour);
  return RegionDifference{ciede2000(from, lab_from_srgb(colour + step)),
                          ciede2000(from, lab_from_srgb(colour + step * sure))};
}

}  // namespace

SurfaceCells pair_surfaces(const Proxy& own, const Proxy& target,
                           const Correspondence& correspondence, int side) {
  constexpr float steep = 0.09F;  // The slope, per pixel, that halves a weight.
  // Between flat parts flow wanders, but one point of a surface is as good as another.
  constexpr float flat_consistency = 0.3F;
  const Size size = own.size();
  SurfaceCells cells(grid_of(size, side));
  for (int row = 0; row < cells.height(); ++row) {
    for (int column = 0; column < cells.width(); ++column) {
      SurfaceCell sum;
      float count = 0;
      for (int y = row * size.height / cells.height(); y < (row + 1) * size.height / cells.height();
           ++y) {
        for (int x = column * size.width / cells.width();
             x < (column + 1) * size.width / cells.width(); ++x) {
          const Correspondence::Match& match = correspondence.matches(x, y);
          const Rgb colour = own(x, y);
          sum.whole += colour;
          ++count;
          const float confidence =
              match.similarity *
              std::max(match.consistency, flat_consistency * (1 - match.texture));
          if (confidence > 0.01F) {
            const Rgb across = own(std::min(x + 1, size.width - 1), y) - own(std::max(x - 1, 0), y);
            const Rgb down = own(x, std::min(y + 1, size.height - 1)) - own(x, std::max(y - 1, 0));
            const float weight =
                confidence / (1 + (dot(across, across) + dot(down, down)) / (12 * square(steep)));
            sum.own.colour += colour * weight;
            sum.target.colour += target.interpolate(match.target) * weight;
            sum.target.position = sum.target.position + match.target * weight;
            sum.texture += match.texture * weight;
            sum.confidence += confidence;
            sum.weight += weight;
          }
        }
      }
      SurfaceCell& cell = cells(column, row);
      cell.whole = sum.whole / count;
      cell.own = {cell.whole, normalise(point(column, row), cells.size())};
      if (sum.weight > 0) {
        cell.own.colour = sum.own.colour / sum.weight;
        cell.target = {sum.target.colour / sum.weight,
                       normalise(sum.target.position * (1 / sum.weight), size)};
        cell.confidence = sum.confidence / count;
        cell.weight = sum.weight / count;
        cell.texture = sum.texture / sum.weight;
      }
    }
  }
  return cells;
}

void exclude(SurfaceCells& cells, const ExclusionMask& own, const ExclusionMask& target) {
  for (SurfaceCell& cell : cells.pixels()) {
    if (own.covers(cell.own.position) || target.covers(cell.target.position)) {
      cell.confidence = cell.weight = 0;
    }
  }
}

std::optional<SurfaceDifference> measure_surfaces(const SurfaceCells& cells) {
  constexpr int side = region_side;
  constexpr std::size_t min_regions = 20;
  SurfaceDifference found;
  std::vector<double> differences;
  for (int top = 0; top + side <= cells.height(); top += side / 2) {
    for (int left = 0; left + side <= cells.width(); left += side / 2) {
      if (const std::optional<RegionDifference> difference = region_difference(cells, left, top)) {
        differences.push_back(difference->plain);
        if (difference->sure > found.worst) {
          found.worst = difference->sure;
          found.position =
              normalise(point(left, top) + Point{1, 1} * ((side - 1) / 2.F), cells.size());
        }
      }
    }
  }
  if (differences.size() < min_regions) {
    return std::nullopt;
  }
  found.high = quantile(std::move(differences), 0.98);
  return found;
}

}  // namespace stereofuse
