#include "core/image/warp_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "core/image/sample_grid.hpp"

namespace stereofuse {
namespace {

/// The last lies past the end.
int knots_for(int samples) {
  return (samples - 1) / WarpMesh::pitch + 2;
}

}  // namespace

WarpMesh::WarpMesh(const Frame& source, const CoordinateMap& source_from_target,
                   const Frame& target, int plane) {
  const SampleGrid from(source, plane);
  const SampleGrid to(target, plane);
  const auto source_sample = [&](Point sample) {
    return from.sample(source_from_target(to.position(sample)));
  };
  const Size size = target.plane_size(plane);
  columns_ = Image<float>({knots_for(size.width), knots_for(size.height)});
  heights_ = Image<float>({knots_for(source.plane_size(plane).width), columns_.height()});
  std::vector<Point> path(columns_.width());
  for (int y = 0; y < columns_.height(); ++y) {
    for (int x = 0; x < columns_.width(); ++x) {
      path[x] = source_sample(point(x * pitch, y * pitch));
      columns_(x, y) = path[x].x;
      const Point run = x > 0 ? path[x] - path[x - 1] : Point{1, 0};
      if (!(run.x > std::abs(run.y))) {
        throw std::invalid_argument("a warp must keep rows running from left to right");
      }
    }
    for (int x = 0, next = 1; x < heights_.width(); ++x) {
      const auto column = static_cast<float>(x * pitch);
      while (next + 1 < columns_.width() && path[next].x < column) {
        ++next;
      }
      const Point run = path[next] - path[next - 1];
      heights_(x, y) = path[next].y + (column - path[next].x) * run.y / run.x;
    }
  }
  // A slight shrinking aliases less than a wider filter would blur.
  constexpr float tolerated = 1.15F;
  const auto needed = [](float step) { return step > tolerated ? step : 1; };
  const Point centre = point(size.width, size.height) * 0.5F;
  stretch_ = {needed(source_sample(centre + Point{1, 0}).x - source_sample(centre).x),
              needed(source_sample(centre + Point{0, 1}).y - source_sample(centre).y)};
}

void WarpMesh::trace_row(int y, std::vector<float>& columns, std::vector<float>& heights) const {
  const float fraction = static_cast<float>(y % pitch) / pitch;
  const auto between_knots = [&](const Image<float>& knots, std::vector<float>& row) {
    row.resize(knots.width());
    const float* const above = &knots(0, y / pitch);
    std::transform(above, above + row.size(), above + row.size(), row.begin(),
                   [&](float upper, float lower) { return upper + (lower - upper) * fraction; });
  };
  between_knots(columns_, columns);
  between_knots(heights_, heights);
}

}  // namespace stereofuse
