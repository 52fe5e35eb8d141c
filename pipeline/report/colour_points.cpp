#include "pipeline/report/colour_points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "calibration/match/clusters.hpp"
#include "core/statistics.hpp"

namespace stereofuse::report {
namespace {

struct Cluster {
  int count = 0;
  float weight = 0;
  Lab before;
  Lab after;
  Lab target;

  void add(const ColourPoint& point) {
    ++count;
    weight += point.weight;
    const auto pull = [fraction = point.weight / weight](Lab& mean, Lab colour) {
      mean = {std::lerp(mean.l, colour.l, fraction), std::lerp(mean.a, colour.a, fraction),
              std::lerp(mean.b, colour.b, fraction)};
    };
    pull(before, point.before.own);
    pull(after, point.after.own);
    pull(target, point.after.target);
  }
};

}  // namespace

std::optional<BeforeAndAfter> mean_difference(std::span<const ColourPoint> points) {
  RunningMean mean;
  for (const ColourPoint& point : points) {
    mean.add({point.difference(Stage::before), point.difference(Stage::after)}, point.weight);
  }
  return mean.value();
}

std::vector<Swatch> cluster_swatches(std::span<const ColourPoint> points, Stage last) {
  constexpr int cluster_count = 6;
  std::vector<Lab> colours;
  for (const ColourPoint& point : subsample(points, 2000)) {
    colours.push_back(point.before.own);
  }
  const std::vector<Lab> centres = find_clusters(colours, cluster_count);
  std::vector<Cluster> clusters(centres.size());
  for (const ColourPoint& point : points) {
    clusters[nearest_centre(centres, point.before.own)].add(point);
  }
  std::erase_if(clusters, [](const Cluster& cluster) { return cluster.count == 0; });
  std::ranges::sort(clusters, std::greater(), &Cluster::count);
  std::vector<Swatch> swatches;
  swatches.reserve(clusters.size());
  for (const Cluster& cluster : clusters) {
    swatches.push_back(
        {fmt::format("{:.0f}%", 100.0 * cluster.count / static_cast<double>(points.size())),
         cluster.before, last == Stage::after ? std::optional(cluster.after) : std::nullopt,
         cluster.target});
  }
  return swatches;
}

}  // namespace stereofuse::report
