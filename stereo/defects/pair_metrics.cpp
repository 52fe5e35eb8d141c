#include "stereo/defects/pair_metrics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/statistics.hpp"
#include "stereo/depth/parallax.hpp"
#include "stereo/lens/ray.hpp"

namespace stereofuse {
namespace {

/// Isotropic coordinates count in half widths.
constexpr float percent_of_width = 50;

VerticalParts parts_of(const Misalignment& misalignment, const PictureShape& shape) {
  const Misalignment::Terms& terms = misalignment.terms;
  return {.shift = terms[Misalignment::shift] * percent_of_width / shape.height,
          .roll = to_degrees(terms[Misalignment::roll]),
          .zoom = 100 * terms[Misalignment::zoom],
          .keystone = percent_of_width * (std::abs(terms[Misalignment::toe_in]) +
                                          std::abs(terms[Misalignment::tilt]) * shape.height)};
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

void measure_geometry(std::span<const Frame> frames, const Rig& rig, const AlignmentFit& fit,
                      FrameFigures& figures) {
  const PictureShape shape = PictureShape::of(rig.picture, rig.pixel_aspect);
  std::vector<float> distances(fit.inliers.size());
  std::ranges::transform(fit.inliers, distances.begin(), [](const PointMatch& match) {
    return percent_of_width * std::sqrt(squared_length(match.second - match.first));
  });
  figures.vertical_parts = parts_of(fit.misalignment, shape);
  figures.separation = quantile(std::move(distances), 0.95);

  // The rows are levelled, but the parallax stays as a viewer gets it.
  const auto levelled = [&](auto find) -> std::vector<Operation> {
    return {Resample{[&, find](Point position) {
      return Point{position.x,
                   shape.normalised((fit.misalignment.*find)(shape.isotropic(position))).y};
    }}};
  };
  if (const std::optional<Parallax> parallax = measure_parallax(
          frames, {levelled(&Misalignment::find_in_first), levelled(&Misalignment::find_in_second)},
          rig)) {
    figures.near_parallax = parallax->range.near;
    figures.far_parallax = parallax->range.far;
    figures.edge_parallax = parallax->nearest_beyond_window();
  }
}

}  // namespace stereofuse
