#include "stereo/lens/rig_fit.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <bitset>
#include <cmath>
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr int rig_terms = RigCorrection::term_count;
using TermSet = std::bitset<rig_terms>;
using TermVector = Eigen::Matrix<double, rig_terms, 1>;

TermSet set_of(std::initializer_list<RigCorrection::Term> terms) {
  TermSet set;
  for (const RigCorrection::Term term : terms) {
    set.set(term);
  }
  return set;
}

float vertical_miss(Ray a, Ray b) {
  const float reach = std::sqrt((a.y * a.y + a.z * a.z + b.y * b.y + b.z * b.z) / 2);
  return (a.y * b.z - a.z * b.y) / std::max(reach, 1e-3F);
}

std::vector<float> misses_of(const CameraPair& cameras, std::span<const PointMatch> matches) {
  std::vector<float> misses(matches.size());
  std::ranges::transform(matches, misses.begin(), [&](const PointMatch& match) {
    return vertical_miss(cameras[0].ray_at(match.first), cameras[1].ray_at(match.second));
  });
  return misses;
}

/// The weighted squares of the misses, as a quadratic about one correction.
struct RigEquations {
  RigEquations(const CameraPair& cameras, const RigCorrection& about, TermSet free,
               std::span<const PointMatch> matches, float scale)
      : start(Eigen::Map<const Eigen::Matrix<float, rig_terms, 1>>(about.terms.data())
                  .cast<double>()),
        noise(scale / 3) {
    constexpr float nudge = 1e-3F;
    const std::vector<float> misses = misses_of(about.applied_to(cameras), matches);
    std::array<std::vector<float>, rig_terms> nudged;
    for (int term = 0; term < rig_terms; ++term) {
      RigCorrection moved = about;
      moved.terms[term] += nudge;
      nudged[term] = free[term] ? misses_of(moved.applied_to(cameras), matches) : misses;
    }
    for (std::size_t i = 0; i < misses.size(); ++i) {
      TermVector slopes;
      for (int term = 0; term < rig_terms; ++term) {
        slopes[term] = (nudged[term][i] - misses[i]) / nudge;
      }
      const double weight = inlier_weight(square(misses[i] / scale));
      normal += weight * slopes * slopes.transpose();
      gradient += weight * misses[i] * slopes;
      squares += weight * square(misses[i]);
    }
  }

  /// With the other terms at zero.
  [[nodiscard]] TermVector step(TermSet free) const {
    // How large each term may well be, which settles those that the matches leave open.
    constexpr std::array<double, rig_terms> usual{0.1, 0.05, 0.1,  0.02, 0.02, 0.01, 0.01,
                                                  0.1, 0.05, 0.05, 0.01, 0.01, 0.01, 0.01};
    TermVector stiffness;
    for (int term = 0; term < rig_terms; ++term) {
      stiffness[term] = free[term] ? square(noise / usual[term]) : 1e10;
    }
    Eigen::Matrix<double, rig_terms, rig_terms> matrix = normal;
    matrix.diagonal() += stiffness;
    return -matrix.ldlt().solve(gradient + stiffness.cwiseProduct(start));
  }

  [[nodiscard]] double least_squares(TermSet free) const {
    const TermVector move = step(free);
    return squares + 2 * gradient.dot(move) + move.dot(normal * move);
  }

  [[nodiscard]] RigCorrection solution(TermSet free) const {
    const TermVector terms = start + step(free);
    RigCorrection correction;
    for (int term = 0; term < rig_terms; ++term) {
      correction.terms[term] =
          free[term] ? static_cast<float>(std::clamp(terms[term], -0.5, 0.5)) : 0;
    }
    return correction;
  }

  TermVector start;
  double noise;
  Eigen::Matrix<double, rig_terms, rig_terms> normal = decltype(normal)::Zero();
  TermVector gradient = TermVector::Zero();
  double squares = 0;
};

/// Drops each group of terms that gains too little. Those that move the reference must gain most.
TermSet needed_terms(const RigEquations& equations, TermSet free, std::size_t matches) {
  using enum RigCorrection::Term;
  const std::array<std::pair<TermSet, double>, 7> min_gains{{{set_of({baseline_yaw}), 0.3},
                                                             {set_of({centre_x, centre_y}), 0.15},
                                                             {set_of({radial}), 0.25},
                                                             {set_of({baseline_roll}), 0.25},
                                                             {set_of({radial_difference}), 0.1},
                                                             {set_of({zoom}), 0.05},
                                                             {set_of({yaw}), 0.03}}};
  const double by_chance = 20 / static_cast<double>(matches);
  for (const auto& [group, min_gain] : min_gains) {
    if (equations.least_squares(free & ~group) <
        (1 + min_gain + by_chance) * equations.least_squares(free)) {
      free &= ~group;
    }
  }
  return free;
}

struct RigTrial {
  RigCorrection correction;
  std::vector<float> misses;  ///< Without their signs.
};

RigTrial fit_rig_terms(const CameraPair& cameras, TermSet free, std::span<const PointMatch> matches,
                       float pixel) {
  using enum RigCorrection::Term;
  RigCorrection correction;
  const auto equations = [&](TermSet terms, float scale) {
    return RigEquations(cameras, correction, terms, matches, scale);
  };
  const auto miss_sizes = [&] {
    std::vector<float> sizes = misses_of(correction.applied_to(cameras), matches);
    std::ranges::transform(sizes, sizes.begin(), [](float miss) { return std::abs(miss); });
    return sizes;
  };
  // The weights narrow step by step, so that wrong matches lose their say before the fit is fine.
  for (int halvings = 0; std::ldexp(0.3F, -halvings) > pixel; ++halvings) {
    const TermSet terms = halvings < 4 ? set_of({pitch, yaw, roll}) : free;
    correction = equations(terms, std::ldexp(0.3F, -halvings)).solution(terms);
  }
  const float scale = std::clamp(6 * median(miss_sizes()), 0.3F * pixel, 2 * pixel);
  correction = equations(free, scale).solution(free);
  const RigEquations full = equations(free, scale);
  free = needed_terms(full, free, matches.size());
  correction = full.solution(free);
  correction = equations(free, scale).solution(free);
  return {correction, miss_sizes()};
}

}  // namespace

CameraPair RigCorrection::applied_to(CameraPair cameras) const {
  auto& [first, second] = cameras;
  first.model = first.model.with_radial_term(terms[radial]);
  second.model = second.model.with_radial_term(terms[radial] + terms[radial_difference]);
  second.model.focal = second.model.focal * (1 / (1 + terms[zoom]));
  second.model.max_angle *= second.model.kind == CameraModel::Kind::fisheye ? 1 + terms[zoom] : 1;
  second.model.principal_point =
      second.model.principal_point + Point{terms[centre_x], terms[centre_y]};
  const Rotation level = Rotation::about({0, terms[baseline_yaw], terms[baseline_roll]});
  first.rig_from_camera = level * first.rig_from_camera;
  second.rig_from_camera =
      level * Rotation::about({terms[pitch], terms[yaw], terms[roll]}) * second.rig_from_camera;
  std::copy_n(&terms[twist_y], second.twist.size(), second.twist.begin());
  return cameras;
}

RayDisparity ray_disparity(const CameraPair& cameras, const PointMatch& match) {
  const Ray a = cameras[0].ray_at(match.first);
  const Ray b = cameras[1].ray_at(match.second);
  const auto aside = [](Ray ray) { return std::asin(std::clamp(ray.x, -1.F, 1.F)); };
  return {vertical_miss(a, b), aside(a) - aside(b)};
}

std::optional<RigFit> fit_rig_correction(const CameraPair& cameras, Lens::Kind kind,
                                         std::span<const PointMatch> matches, float pixel) {
  using enum RigCorrection::Term;
  constexpr std::size_t min_inliers = 20;
  if (matches.size() < min_inliers) {
    return std::nullopt;
  }
  const std::array further{set_of({baseline_roll}), set_of({baseline_yaw}),
                           set_of({twist_y, twist_yy, twist_xy, twist_xx})};
  TermSet free = kind == Lens::Kind::fisheye ? ~(further[0] | further[1] | further[2])
                                             : set_of({pitch, yaw, roll});
  RigTrial best = fit_rig_terms(cameras, free, matches, pixel);
  // For further terms, the rows must be more than about half a headset's pixel apart, and plainly
  // gain. Turning to the baseline moves the reference too, and a tilted horizon is worse than what
  // it cures.
  constexpr float visible = to_radians(0.04);
  constexpr float min_gain = to_radians(0.015);
  constexpr float max_turn = to_radians(2.0);
  while (median(best.misses) > visible) {
    const TermSet before = free;
    float to_beat = median(best.misses) - min_gain;
    for (const TermSet terms : further) {
      if ((before & terms).any()) {
        continue;
      }
      RigTrial trial = fit_rig_terms(cameras, before | terms, matches, pixel);
      const auto& found = trial.correction.terms;
      if (median(trial.misses) < to_beat &&
          std::hypot(found[baseline_roll], found[baseline_yaw]) < max_turn) {
        to_beat = median(trial.misses);
        best = std::move(trial);
        free = before | terms;
      }
    }
    if (free == before) {
      break;
    }
  }
  RigFit fit{best.correction};
  for (std::size_t i = 0; i < matches.size(); ++i) {
    if (best.misses[i] < pixel) {
      fit.inliers.push_back(matches[i]);
    }
  }
  return fit.inliers.size() >= std::max(min_inliers, matches.size() * 2 / 5) ? std::optional(fit)
                                                                             : std::nullopt;
}

}  // namespace stereofuse
