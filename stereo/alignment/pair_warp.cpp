#include "stereo/alignment/pair_warp.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace stereofuse {
namespace {

constexpr int steps_along_an_edge = 8;

float along_edge(int step) {
  return 2 * static_cast<float>(step) / steps_along_an_edge - 1;
}

}  // namespace

PairWarp PairWarp::manual(const AlignmentOptions& options, const PictureShape& shape,
                          int fixed_view) {
  PairWarp warp{.shape = shape, .fixed_view = fixed_view};
  if (const std::optional<ManualAlignment>& manual = options.manual) {
    warp.misalignment = {{static_cast<float>(manual->shift) / shape.pixels_in_unit,
                          static_cast<float>(manual->roll * std::numbers::pi / 180),
                          static_cast<float>(manual->zoom - 1)}};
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
  on_top.crop = on_top.fitting_crop(1);
  for (int view = 0; view < std::ssize(plan); ++view) {
    const Side side = view == fixed_view ? Side::first : Side::second;
    plan[view].emplace_back(Resample{source_from_output(side)});
    plan[view].emplace_back(Resample{on_top.source_from_output(side)});
  }
}

Point PairWarp::source_position(Side side, Point position) const {
  const Point aligned = crop.centre + shape.isotropic(position) * crop.scale;
  const Point half{parallax / 2, 0};
  return shape.normalised(side == Side::first ? misalignment.find_in_first(aligned + half)
                                              : misalignment.find_in_second(aligned - half));
}

CoordinateMap PairWarp::source_from_output(Side side) const {
  const bool is_moved = side == Side::first ? misalignment.terms[Misalignment::baseline_roll] != 0
                                            : misalignment != Misalignment{};
  if (!is_moved && parallax == 0 && crop == Crop{}) {
    return nullptr;
  }
  return [*this, side](Point position) { return source_position(side, position); };
}

bool PairWarp::fills_frame() const {
  constexpr float edge = 1 + 1e-5F;
  for (const Side side : {Side::first, Side::second}) {
    for (int step = 0; step <= steps_along_an_edge; ++step) {
      const float along = along_edge(step);
      for (const Point position :
           {Point{along, -1}, Point{along, 1}, Point{-1, along}, Point{1, along}}) {
        const Point source = source_position(side, position);
        if (std::abs(source.x) > edge || std::abs(source.y) > edge) {
          return false;
        }
      }
    }
  }
  return true;
}

Crop PairWarp::fitting_crop(float widest) const {
  PairWarp trial = *this;
  trial.crop = {{}, widest};
  if (trial.fills_frame()) {
    return trial.crop;
  }
  // The crop is centred in the upright box that lies within the edges of both views.
  Point low{-2, -2 * shape.height};
  Point high = low * -1;
  const Point half{parallax / 2, 0};
  for (const Side side : {Side::first, Side::second}) {
    const auto aligned = [&](Point position) {
      return side == Side::first ? misalignment.align_first(shape.isotropic(position)) - half
                                 : misalignment.align_second(shape.isotropic(position)) + half;
    };
    for (int step = 0; step <= steps_along_an_edge; ++step) {
      const float along = along_edge(step);
      low = {std::max(low.x, aligned({-1, along}).x), std::max(low.y, aligned({along, -1}).y)};
      high = {std::min(high.x, aligned({1, along}).x), std::min(high.y, aligned({along, 1}).y)};
    }
  }
  trial.crop.centre = (low + high) * 0.5F;
  float fits = 0.1F;
  float too_wide = widest;
  for (int round = 0; round < 16; ++round) {
    trial.crop.scale = (fits + too_wide) / 2;
    (trial.fills_frame() ? fits : too_wide) = trial.crop.scale;
  }
  return {trial.crop.centre, fits};
}

}  // namespace stereofuse
