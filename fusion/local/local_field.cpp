#include "fusion/local/local_field.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include "core/image/filters.hpp"
#include "core/image/generate.hpp"
#include "core/statistics.hpp"
#include "fusion/local/edge_smoother.hpp"

namespace stereofuse {
namespace {

constexpr float max_log_ratio = 1;

float squared_size(Rgb value) {
  return dot(value, value) / 3;
}

Rgb changed_by(Rgb colour, Rgb log_ratio) {
  return (colour + Rgb::grey(ratio_offset)) *
         each_channel(log_ratio, [](float value) { return std::exp(value) - 1; });
}

/// About the CIEDE2000 of a small change, from the slopes of Lab at mid-grey.
float visibility_of(Rgb change, Rgb colour) {
  constexpr Rgb to_a{94, -144, 50};
  constexpr Rgb to_b{33, 103, -136};
  const float chroma = std::sqrt(square(dot(colour, to_a)) + square(dot(colour, to_b)));
  return std::sqrt(square(99 * luma(change) / (1 + 1.2F * std::abs(luma(colour) - 0.47F))) +
                   (square(1.2F * dot(change, to_a)) + square(dot(change, to_b))) /
                       square(1 + 0.03F * chroma));
}

/// What one cell says of the correction, and the surprise at which it is half believed.
struct CellRatio {
  Rgb log_ratio;
  float weight = 0;
  float max_surprise = 1;
  float max_hue_surprise = 1;
};

Image<CellRatio> ratios_of(const SurfaceCells& cells) {
  // Two flat parts may be different things, such as a finger and a wall, if they differ by more.
  constexpr float flat_limit = 0.32F;
  // So may parts of another hue that match among many that do not, as behind a near thing.
  constexpr float stray_hue_limit = 0.13F;
  const Image<float> found_around =
      box_mean(cells.map([](const SurfaceCell& cell) { return cell.confidence; }),
               std::max(5, cells.width() / 20) | 1);
  return generate(cells.size(), [&](int x, int y) {
    const SurfaceCell& cell = cells(x, y);
    if (cell.weight == 0) {
      return CellRatio{};
    }
    return CellRatio{each_channel((cell.target.colour + Rgb::grey(ratio_offset)) /
                                      (cell.own.colour + Rgb::grey(ratio_offset)),
                                  [](float value) { return std::log(value); }),
                     cell.weight, std::lerp(flat_limit, max_log_ratio, cell.texture),
                     std::lerp(stray_hue_limit, max_log_ratio / 2,
                               smooth_step(0.55F, 0.9F, found_around(x, y)))};
  });
}

/// Each cell's log ratio, not multiplied by its weight, which says how credible it is beside
/// the `expected` one.
Image<Weighted> residuals_of(const Image<CellRatio>& cells, const Proxy& expected) {
  return generate(cells.size(), [&](int x, int y) {
    const CellRatio& cell = cells(x, y);
    const Rgb surprise = cell.log_ratio - expected(x, y);
    const Rgb hue = surprise - Rgb::grey((surprise.r + surprise.g + surprise.b) / 3);
    const float excess = std::max(squared_size(surprise) / square(cell.max_surprise),
                                  squared_size(hue) / square(cell.max_hue_surprise));
    return Weighted{cell.log_ratio, cell.weight / (1 + square(square(excess)))};
  });
}

struct Scale {
  float radius;     ///< In hundredths of the picture's side.
  float doubt;      ///< The weight of the belief that nothing differs.
  float tolerance;  ///< The misfit, in log ratio, that halves a cell's weight.
};

float radius_in_cells(float hundredths, Size grid) {
  constexpr float min_cells = 3;  // Fewer would not average out the noise.
  return std::max(min_cells, hundredths * std::sqrt(static_cast<float>(grid.area())) / 100);
}

/// Adds to `field` the part of `residuals` that holds at this scale, by reweighted means.
void add_scale(LocalField& field, const Image<Weighted>& residuals, const EdgeSmoother& spread,
               const Scale& scale) {
  constexpr int rounds = 2;
  const auto [hundredths, doubt, tolerance] = scale;
  const float radius = radius_in_cells(hundredths, residuals.size());
  const std::size_t count = residuals.pixels().size();
  Proxy added(residuals.size());
  for (int round = 0; round < rounds; ++round) {
    Image<Weighted> evidence(residuals.size());
    for (std::size_t i = 0; i < count; ++i) {
      const Rgb left = residuals.pixels()[i].sum - field.log_ratios.pixels()[i];
      const float misfit =
          round == 0 ? 0 : squared_size(left - added.pixels()[i]) / square(tolerance);
      evidence.pixels()[i] = Weighted{left, 1} * (residuals.pixels()[i].weight / (1 + misfit));
    }
    evidence = spread(std::move(evidence), radius);
    for (std::size_t i = 0; i < count; ++i) {
      added.pixels()[i] = evidence.pixels()[i].mean({}, doubt);
      field.support.pixels()[i] = 1 - doubt / (evidence.pixels()[i].weight + doubt);
    }
  }
  std::ranges::transform(field.log_ratios.pixels(), added.pixels(),
                         field.log_ratios.pixels().begin(), std::plus());
}

/// A flare grows over a surface by degrees, to what would be past belief as a step at its edge. So
/// what is believed of each cell's surroundings widens what is believed of the cell.
Proxy gradual_ratios(const Image<CellRatio>& cells, const EdgeSmoother& spread) {
  constexpr int rounds = 2;
  constexpr float doubt = 0.01F;
  Proxy expected(cells.size());
  for (int round = 0; round < rounds; ++round) {
    Image<Weighted> evidence = residuals_of(cells, expected).map([](Weighted cell) {
      return Weighted{cell.sum, 1} * cell.weight;
    });
    expected =
        spread(std::move(evidence), radius_in_cells(4, cells.size())).map([](Weighted around) {
          return around.mean({}, doubt);
        });
  }
  return expected;
}

LocalField empty_field_on(const SurfaceCells& cells) {
  return {Proxy(cells.size()), cells.map([](const SurfaceCell& cell) { return cell.whole; }),
          Image<float>(cells.size())};
}

void add_surfaces(LocalField& field, const Image<Weighted>& residuals, const EdgeSmoother& spread) {
  add_scale(field, residuals, spread, {.radius = 6, .doubt = 0.006F, .tolerance = 0.11F});
  // The fine scale minds edges within a texture more, so that a small patterned thing stays apart.
  add_scale(field, residuals, {field.guide, 0.03F, 0.3F},
            {.radius = 1.5F, .doubt = 0.05F, .tolerance = 0.07F});
}

Image<Point> motion_to(const Proxy& earlier, const Proxy& guide) {
  const auto bytes = [](Rgb colour) {
    return static_cast<std::uint8_t>(255 * std::sqrt(clamp_unit(luma(colour))));
  };
  return find_flow(guide.map(bytes), earlier.map(bytes), FlowEffort::coarse).forward;
}

/// What `previous` says of a cell of this colour, both where it lay before and in its present
/// place. `weigh(a ratio, how unlike its cell was)` gives each one's weight; they sum to 1 at the
/// most.
Weighted recalled(const LocalField& previous, Point cell, Point motion, Rgb colour, auto weigh) {
  constexpr float along_motion = 0.6F;
  const auto from = [&](Point at) {
    const Rgb ratio = previous.log_ratios.interpolate(at);
    return Weighted{ratio, 1} * weigh(ratio, squared_size(previous.guide.interpolate(at) - colour) /
                                                 square(2 * guide_tolerance));
  };
  return from(cell) * (1 - along_motion) +
         (previous.guide.contains(cell + motion) ? from(cell + motion) * along_motion : Weighted{});
}

/// Fades the ratio in between two CIEDE2000 of the change that it makes.
Rgb if_visible(Rgb ratio, Rgb colour, float unseen, float seen) {
  ratio = each_channel(
      ratio, [](float value) { return std::clamp(value, -max_log_ratio, max_log_ratio); });
  return ratio * smooth_step(unseen, seen,
                             visibility_of((colour + Rgb::grey(ratio_offset)) * ratio, colour));
}

}  // namespace

Rgb LocalField::operator()(Rgb colour, Point position) const {
  const Point last = point(guide.width() - 1, guide.height() - 1);
  Point at = pixel_at(position, guide.size());
  at = {std::clamp(at.x, 0.F, last.x), std::clamp(at.y, 0.F, last.y)};
  Weighted change;
  for (int corner = 0; corner < 4; ++corner) {
    const Point cell{std::floor(at.x) + static_cast<float>(corner & 1),
                     std::floor(at.y) + static_cast<float>(corner >> 1)};
    if (guide.contains(cell)) {
      const auto x = static_cast<int>(cell.x);
      const auto y = static_cast<int>(cell.y);
      const Rgb apart = colour - guide(x, y);
      change = change + Weighted{changed_by(colour, log_ratios(x, y)), 1} *
                            ((1 - std::abs(at.x - cell.x)) * (1 - std::abs(at.y - cell.y)) *
                             inlier_weight(dot(apart, apart) / square(guide_tolerance)));
    }
  }
  return clamp_unit(colour + change.sum / change.weight);
}

LocalField fit_local_field(const SurfaceCells& cells) {
  LocalField field = empty_field_on(cells);
  const EdgeSmoother spread(field.guide, 0.03F, 0.7F);
  const Image<CellRatio> ratios = ratios_of(cells);
  add_surfaces(field, residuals_of(ratios, gradual_ratios(ratios, spread)), spread);
  return field;
}

LocalField fit_broad_field(const SurfaceCells& cells) {
  LocalField field = empty_field_on(cells);
  const Image<Weighted> residuals = residuals_of(ratios_of(cells), field.log_ratios);
  const EdgeSmoother spread(field.guide, 0.03F, 0.7F);
  add_scale(field, residuals, spread, {.radius = 25.F, .doubt = 0.05F, .tolerance = 0.03F});
  const Proxy broad = field.log_ratios;
  add_surfaces(field, residuals, spread);
  for (std::size_t i = 0; i < broad.pixels().size(); ++i) {
    Rgb& ratio = field.log_ratios.pixels()[i];
    ratio = broad.pixels()[i] +
            if_visible(ratio - broad.pixels()[i], field.guide.pixels()[i], 4.F, 9.F);
  }
  return field;
}

void steady(LocalField& field, const LocalField& previous, int frames_apart) {
  // The past counts as so many frames, unless it is further off than noise explains.
  constexpr float memory = 6;
  constexpr float noise = 0.1F;
  const Image<Point> motion = motion_to(previous.guide, field.guide);
  for (int y = 0; y < motion.height(); ++y) {
    for (int x = 0; x < motion.width(); ++x) {
      const Rgb now = field.log_ratios(x, y);
      const float support = field.support(x, y);
      const Weighted past = recalled(
          previous, point(x, y), motion(x, y), field.guide(x, y), [&](Rgb ratio, float unlike) {
            return inlier_weight(unlike + support * squared_size(ratio - now) / square(noise));
          });
      field.log_ratios(x, y) =
          (past * memory).mean(now, static_cast<float>(frames_apart) * (0.1F + 0.9F * support));
    }
  }
}

LocalField carried(const LocalField& previous, Proxy guide) {
  const Image<Point> motion = motion_to(previous.guide, guide);
  // What has just come into view is like neither, and takes the mean of its surroundings.
  constexpr float doubt = 0.01F;
  Proxy ratios = box_mean(previous.log_ratios, 9);
  for (int y = 0; y < motion.height(); ++y) {
    for (int x = 0; x < motion.width(); ++x) {
      ratios(x, y) = recalled(previous, point(x, y), motion(x, y), guide(x, y),
                              [](Rgb /*ratio*/, float unlike) { return inlier_weight(unlike); })
                         .mean(ratios(x, y), doubt);
    }
  }
  return {std::move(ratios), std::move(guide)};
}

Proxy visible_ratios(const LocalField& field, float strength) {
  // In CIEDE2000. Fainter sheen is a cue to depth, and stays.
  constexpr float unseen = 0.6F;
  constexpr float seen = 1.5F;
  Proxy ratios(field.guide.size());
  std::ranges::transform(
      field.log_ratios.pixels(), field.guide.pixels(), ratios.pixels().begin(),
      [&](Rgb ratio, Rgb colour) { return if_visible(ratio, colour, unseen, seen) * strength; });
  return ratios;
}

}  // namespace stereofuse
