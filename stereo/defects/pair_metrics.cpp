#include "stereo/defects/pair_metrics.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "core/colour/lab.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// Isotropic coordinates count in half widths.
constexpr float percent_of_width = 50;

VerticalParts parts_of(const Misalignment& misalignment, const PictureShape& shape) {
  const Misalignment::Terms& terms = misalignment.terms;
  return {.shift = terms[Misalignment::shift] * percent_of_width / shape.height,
          .roll = terms[Misalignment::roll] * 180 / std::numbers::pi,
          .zoom = 100 * terms[Misalignment::zoom],
          .keystone = percent_of_width * (std::abs(terms[Misalignment::toe_in]) +
                                          std::abs(terms[Misalignment::tilt]) * shape.height)};
}

/// Passes over the lowest few, which may be false matches in a repeating pattern.
float nearly_least(std::vector<float> values) {
  const double fraction = std::max(0.01, 2.5 / static_cast<double>(values.size()));
  return quantile(std::move(values), fraction);
}

}  // namespace

std::optional<BeforeAndAfter> colour_difference(const ViewGraph& graph,
                                                std::span<const ColourPairs> pairs,
                                                const ViewCorrector& correct) {
  std::optional<BeforeAndAfter> worst;
  for (std::size_t link = 0; link < pairs.size(); ++link) {
    if (const auto found = mean_difference(pairs[link], graph.links[link], correct);
        found && !graph.links[link].is_sparse()) {
      const BeforeAndAfter so_far = worst.value_or(*found);
      worst = {std::max(so_far.before, found->before), std::max(so_far.after, found->after)};
    }
  }
  return worst;
}

std::optional<SurfaceDifference> surface_difference(const ViewGraph& graph,
                                                    std::span<const SurfaceCells> surfaces,
                                                    const ViewCorrector& correct) {
  std::optional<SurfaceDifference> worst;
  for (std::size_t link = 0; link < surfaces.size(); ++link) {
    const auto found = correct
                           ? measure_surfaces(corrected(surfaces[link], graph.links[link], correct))
                           : measure_surfaces(surfaces[link]);
    if (found && (!worst || found->worst > worst->worst)) {
      worst = found;
    }
  }
  return worst;
}

std::vector<int> views_beyond_judging(ViewGraph graph) {
  std::erase_if(graph.links, [](const Link& link) { return link.is_sparse(); });
  std::vector<int> views(graph.view_count);
  std::iota(views.begin(), views.end(), 0);
  for (const int view : graph.reached_from(0)) {
    std::erase(views, view);
  }
  return views;
}

std::optional<double> vertical_disparity(const GeometryEvidence& evidence, const PairWarp& warp) {
  const std::optional<RowDistance> distance = row_distance(evidence, warp);
  return distance ? std::optional(double{distance->high} * percent_of_width / warp.shape.height)
                  : std::nullopt;
}

void measure_geometry(const AlignmentFit& fit, const PictureShape& shape, FrameFigures& figures) {
  constexpr float edge = 0.88F;
  constexpr std::size_t min_at_edge = 5;
  std::vector<float> distances;
  std::vector<float> parallaxes;
  std::vector<float> at_edges;
  for (const PointMatch& match : fit.inliers) {
    const Point apart = (match.second - match.first) * percent_of_width;
    distances.push_back(std::sqrt(squared_length(apart)));
    parallaxes.push_back(apart.x);
    if (std::max(std::abs(match.first.x), std::abs(match.second.x)) > edge) {
      at_edges.push_back(apart.x);
    }
  }

  figures.vertical_parts = parts_of(fit.misalignment, shape);
  figures.separation = quantile(std::move(distances), 0.95);
  figures.near_parallax = nearly_least(parallaxes);
  std::ranges::transform(parallaxes, parallaxes.begin(), std::negate());
  figures.far_parallax = -nearly_least(std::move(parallaxes));
  if (at_edges.size() >= min_at_edge) {
    figures.edge_parallax = nearly_least(std::move(at_edges));
  }
}

}  // namespace stereofuse
