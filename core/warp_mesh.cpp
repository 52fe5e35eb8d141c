#include "core/warp_mesh.hpp"

#include <cmath>
#include <stdexcept>

namespace stereofuse {
namespace {

/// Where a plane's samples sit among a frame's pixels.
struct SampleGrid {
  SampleGrid(const Frame& frame, int plane) : size(frame.size()) {
    const Size block = frame.format().block(plane);
    const ChromaSiting siting = frame.format().siting;
    step = point(block.width, block.height);
    origin = {siting == ChromaSiting::centre ? (step.x - 1) / 2 : 0,
              siting == ChromaSiting::top_left ? 0 : (step.y - 1) / 2};
  }

  [[nodiscard]] Point place(Point sample) const {
    return place_of(origin + Point{sample.x * step.x, sample.y * step.y}, size);
  }
  [[nodiscard]] Point sample(Point at) const {
    const Point pixel = pixel_at(at, size) - origin;
    return {pixel.x / step.x, pixel.y / step.y};
  }

  Size size;
  Point step;
  Point origin;
};

}  // namespace

WarpMesh::WarpMesh(const Frame& source, const PlaceMap& source_from_target, const Frame& target,
                   int plane) {
  const SampleGrid from(source, plane);
  const SampleGrid to(target, plane);
  const auto source_sample = [&](Point sample) {
    return from.sample(source_from_target(to.place(sample)));
  };
  const Size size = target.plane_size(plane);
  knots_ = Image<Point>({(size.width - 1) / pitch + 2, (size.height - 1) / pitch + 2});
  for (int y = 0; y < knots_.height(); ++y) {
    for (int x = 0; x < knots_.width(); ++x) {
      knots_(x, y) = source_sample(point(x * pitch, y * pitch));
      const Point run = x > 0 ? knots_(x, y) - knots_(x - 1, y) : Point{1, 0};
      if (!(run.x > std::abs(run.y))) {
        throw std::invalid_argument("a warp must keep rows running from left to right");
      }
    }
  }
  // A slight shrinking aliases less than a wider filter would blur.
  constexpr float tolerated = 1.15F;
  const auto needed = [](float step) { return step > tolerated ? step : 1; };
  const Point centre = point(size.width, size.height) * 0.5F;
  stretch_ = {needed(source_sample(centre + Point{1, 0}).x - source_sample(centre).x),
              needed(source_sample(centre + Point{0, 1}).y - source_sample(centre).y)};
}

void WarpMesh::trace_row(int y, std::vector<Point>& knots) const {
  const float share = static_cast<float>(y % pitch) / pitch;
  knots.resize(knots_.width());
  for (int x = 0; x < knots_.width(); ++x) {
    knots[x] = knots_(x, y / pitch) * (1 - share) + knots_(x, y / pitch + 1) * share;
  }
}

}  // namespace stereofuse
