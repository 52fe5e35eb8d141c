#include "calibration/chart/find_chart.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "calibration/chart/colour_checker.hpp"
#include "calibration/chart/find_lattices.hpp"
#include "core/image/opencv_view.hpp"

namespace stereofuse {
namespace {

constexpr std::size_t min_patches_seen = 9;
constexpr int patch_count = 24;

/// `map` takes the chart's own coordinates, in which patch centres are whole numbers, to pixels.
template <typename Map>
std::vector<Quad> inner_quads(Size grid, Map map) {
  constexpr float radius = 0.22F;
  std::vector<Quad> quads;
  for (int i = 0; i < grid.area(); ++i) {
    const Point centre = point(i % grid.width, i / grid.width);
    quads.push_back({map(centre + Point{-radius, -radius}), map(centre + Point{radius, -radius}),
                     map(centre + Point{radius, radius}), map(centre + Point{-radius, radius})});
  }
  return quads;
}

/// The worst channel's correlation with the chart's true colours. A turned or shifted reading of
/// the chart scores far below the right one, under any cast or curve.
float correlation(const Image<Rgb>& picture, const std::vector<Quad>& quads) {
  static const std::array<Rgb, patch_count> expected = [] {
    std::array<Rgb, patch_count> colours;
    std::ranges::transform(colour_checker_lab(CheckerEdition::since_2014), colours.begin(),
                           [](Lab lab) { return clamp_unit(srgb_from_lab(lab)); });
    return colours;
  }();
  std::array<Rgb, patch_count> seen;
  Rgb seen_mean;
  Rgb expected_mean;
  Rgb unevenness;
  for (int i = 0; i < patch_count; ++i) {
    std::array<Rgb, 4> corners;
    for (int k = 0; k < 4; ++k) {
      if (!picture.contains(quads[i][k])) {
        return -1;
      }
      corners[k] = picture.interpolate(quads[i][k]);
      seen[i] += corners[k] / 4;
    }
    for (const Rgb corner : corners) {
      unevenness += (corner - seen[i]) * (corner - seen[i]) / 4;
    }
    seen_mean += seen[i] / patch_count;
    expected_mean += expected[i] / patch_count;
  }
  Rgb products;
  Rgb seen_squares = unevenness + Rgb::grey(1e-9F);
  Rgb expected_squares;
  for (int i = 0; i < patch_count; ++i) {
    products += (seen[i] - seen_mean) * (expected[i] - expected_mean);
    seen_squares += (seen[i] - seen_mean) * (seen[i] - seen_mean);
    expected_squares += (expected[i] - expected_mean) * (expected[i] - expected_mean);
  }
  return (products / each_channel(seen_squares * expected_squares,
                                  [](float value) { return std::sqrt(value); }))
      .min();
}

struct Reading {
  float score = 0;
  std::vector<Quad> quads;
};

/// Tries every way in which the chart could lie on a lattice that has been turned to match it.
void read_at_each_offset(const Image<Rgb>& picture, const Lattice& lattice, float scale,
                         Reading& best) {
  constexpr float min_correlation = 0.65F;
  constexpr float worth_of_a_patch = 0.004F;
  const auto [left, right] =
      std::ranges::minmax(lattice, {}, [](const LatticeNode& node) { return node.cell.x; });
  const auto [top, bottom] =
      std::ranges::minmax(lattice, {}, [](const LatticeNode& node) { return node.cell.y; });
  const Point last = point(colour_checker_grid.width - 1, colour_checker_grid.height - 1);
  for (int y = static_cast<int>(top.cell.y) - 1; y < static_cast<int>(bottom.cell.y); ++y) {
    for (int x = static_cast<int>(left.cell.x) - 2; x < static_cast<int>(right.cell.x); ++x) {
      Lattice within;
      for (const LatticeNode& node : lattice) {
        const Point cell = node.cell - point(x, y);
        if (cell.x >= 0 && cell.y >= 0 && cell.x <= last.x && cell.y <= last.y) {
          within.push_back({cell, node.centre * scale});
        }
      }
      if (within.size() < min_patches_seen) {
        continue;
      }
      std::vector<Quad> quads = inner_quads(colour_checker_grid, LatticeMap(within));
      const float found = correlation(picture, quads);
      const float score = found + worth_of_a_patch * static_cast<float>(within.size());
      if (found > min_correlation && score > best.score) {
        best = {score, std::move(quads)};
      }
    }
  }
}

void read_each_way(const Image<Rgb>& picture, Lattice lattice, float scale, Reading& best) {
  // Swapping the axes and mirroring one, in turn, goes through all eight ways.
  for (int way = 0; way < 8; ++way) {
    read_at_each_offset(picture, lattice, scale, best);
    for (LatticeNode& node : lattice) {
      node.cell = way % 2 == 0 ? Point{node.cell.y, node.cell.x} : Point{-node.cell.x, node.cell.y};
    }
  }
}

}  // namespace

std::optional<std::vector<Quad>> find_colour_checker(const Image<Rgb>& picture) {
  constexpr int min_side = 32;
  Reading best;
  Image<Rgb> level = picture;
  for (int scale = 1; std::min(level.width(), level.height()) >= min_side; scale *= 2) {
    const Image<float> edges = edge_strength(level);
    for (const float flatness : {0.025F, 0.05F, 0.1F, 0.2F}) {
      for (Lattice& lattice : find_lattices(find_squares(edges, flatness), min_patches_seen)) {
        read_each_way(picture, std::move(lattice), static_cast<float>(scale), best);
      }
    }
    Image<Rgb> half({(level.width() + 1) / 2, (level.height() + 1) / 2});
    cv::pyrDown(as_mat(level), as_mat(half));
    level = std::move(half);
  }
  return best.quads.empty() ? std::nullopt : std::optional(std::move(best.quads));
}

std::vector<Quad> patches_within(const Quad& corners, Size grid) {
  const Point far = point(grid.width, grid.height) - Point{0.5F, 0.5F};
  const std::array<cv::Point2f, 4> from{
      {{-0.5F, -0.5F}, {far.x, -0.5F}, {far.x, far.y}, {-0.5F, far.y}}};
  std::array<cv::Point2f, 4> to;
  std::ranges::transform(corners, to.begin(),
                         [](Point corner) { return cv::Point2f(corner.x, corner.y); });
  const cv::Matx33f pixel_from_cell = cv::getPerspectiveTransform(from.data(), to.data());
  return inner_quads(grid, [&](Point cell) {
    const cv::Vec3f pixel = pixel_from_cell * cv::Vec3f(cell.x, cell.y, 1);
    return Point{pixel[0], pixel[1]} * (1 / pixel[2]);
  });
}

}  // namespace stereofuse
