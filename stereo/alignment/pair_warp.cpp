#include "stereo/alignment/pair_warp.hpp"

#include <algorithm>
#include <cmath>
#include "stereo/lens/ray.hpp"

namespace stereofuse {
namespace {

constexpr int steps_along_an_edge = 8;

float along_edge(int step) {
  return 2 * static_cast<float>(step) / steps_along_an_edge - 1;
}

/// A position in the area as one in the picture.
Point within(const ActiveArea& area, Point position) {
  const Point half = (area.high - area.low) * 0.5F;
  return (area.low + area.high) * 0.5F + Point{position.x * half.x, position.y * half.y};
}

}  // namespace

PairWarp PairWarp::manual(const AlignmentOptions& options, const PictureShape& shape,
                          int fixed_view) {
  PairWarp warp{.shape = shape, .fixed_view = fixed_view};
  if (const std::optional<ManualAlignment>& manual = options.manual) {
    warp.misalignment = {{static_cast<float>(manual->shift) / shape.pixels_in_unit,
                          to_radians(manual->roll), static_cast<float>(manual->zoom - 1)}};
  }
  // The picture is two units wide.
  warp.parallax = warp.eye_sign() * static_cast<float>(options.convergence.percent / 50);
  return warp;
}

void PairWarp::add_to(RenderPlan& plan, const AlignmentOptions& options) const {
  PairWarp on_top = manual(options, shape, fixed_view);
  if (on_top.misalignment == misalignment) {
    on_top.misalignment = {};
  }
  if (on_top.parallax == parallax) {
    on_top.parallax = 0;
  }
  on_top.active = active;
  on_top.crop = on_top.fitting_crop();
  for (int view = 0; view < std::ssize(plan); ++view) {
    const Side side = view == fixed_view ? Side::first : Side::second;
    plan[view].emplace_back(Resample{source_from_output(side)});
    plan[view].emplace_back(Resample{on_top.source_from_output(side)});
    plan[view].emplace_back(active);
  }
}

Point PairWarp::source_position(Side side, Point position) const {
  const Point aligned = crop.centre + shape.isotropic(position) * crop.scale;
  const Point half{parallax / 2, 0};
  if (side == Side::first) {
    return shape.normalised(misalignment.find_in_first(aligned + half));
  }
  Point moved = aligned - half;
  moved.y -= mesh.at(shape.normalised(moved));
  // A shake is slight, so a few rounds undo it.
  Point at = moved;
  for (int round = 0; round < 3; ++round) {
    at = moved - Point{shake.across.at(at), shake.down.at(at)};
  }
  return shape.normalised(misalignment.find_in_second(at));
}

Point PairWarp::disparity(const PointMatch& match) const {
  const Point first = misalignment.align_first(match.first);
  Point second = misalignment.align_second(match.second);
  second = second + Point{shake.across.at(second), shake.down.at(second)};
  return first - second - Point{0, mesh.at(shape.normalised({second.x, first.y}))};
}

CoordinateMap PairWarp::source_from_output(Side side) const {
  const bool is_moved = side == Side::first ? misalignment.terms[Misalignment::baseline_roll] != 0
                                            : misalignment != Misalignment{} || shake != Shake{} ||
                                                  !mesh.weights.empty();
  if (!is_moved && parallax == 0 && crop == Crop{}) {
    return nullptr;
  }
  return [*this, side](Point position) { return source_position(side, position); };
}

bool PairWarp::fills_frame() const {
  for (const Side side : {Side::first, Side::second}) {
    for (int step = 0; step <= steps_along_an_edge; ++step) {
      const float along = along_edge(step);
      for (const Point edge :
           {Point{along, -1}, Point{along, 1}, Point{-1, along}, Point{1, along}}) {
        const Point source = source_position(side, within(active, edge));
        constexpr float slack = 1e-5F;
        if (std::min(source.x - active.low.x, source.y - active.low.y) < -slack ||
            std::max(source.x - active.high.x, source.y - active.high.y) > slack) {
          return false;
        }
      }
    }
  }
  return true;
}

Crop PairWarp::fitting_crop() const {
  PairWarp trial = *this;
  trial.crop = {};
  if (trial.fills_frame()) {
    return trial.crop;
  }
  // The crop is centred in the upright box that lies within the edges of both views.
  Point low{-2, -2 * shape.height};
  Point high = low * -1;
  const Point half{parallax / 2, 0};
  for (const Side side : {Side::first, Side::second}) {
    const auto aligned = [&](Point position) {
      return side == Side::first
                 ? misalignment.align_first(shape.isotropic(within(active, position))) - half
                 : misalignment.align_second(shape.isotropic(within(active, position))) + half;
    };
    for (int step = 0; step <= steps_along_an_edge; ++step) {
      const float along = along_edge(step);
      low = {std::max(low.x, aligned({-1, along}).x), std::max(low.y, aligned({along, -1}).y)};
      high = {std::min(high.x, aligned({1, along}).x), std::min(high.y, aligned({along, 1}).y)};
    }
  }
  trial.crop.centre = (low + high) * 0.5F;
  float fits = 0.1F;
  float too_wide = 1;
  for (int round = 0; round < 16; ++round) {
    trial.crop.scale = (fits + too_wide) / 2;
    (trial.fills_frame() ? fits : too_wide) = trial.crop.scale;
  }
  return {trial.crop.centre, fits};
}

}  // namespace stereofuse
