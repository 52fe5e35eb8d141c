#include "stereo/alignment/alignment_fit.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <random>

#include "core/statistics.hpp"

namespace stereofuse {
namespace {

using Matches = std::span<const PointMatch>;
using Terms = Misalignment::Terms;
constexpr int term_count = Misalignment::term_count;
using Vector = Eigen::Vector<double, term_count>;

constexpr std::size_t min_inliers = 16;
constexpr float held = 1e-7F;  ///< The spread of a term that is not to be fitted.
constexpr float min_inlier_fraction = 0.35F;
/// How large each term is in a hand-built rig, and past which the views are no stereo pair.
constexpr Terms usual{0.1F, 0.05F, 0.1F, 0.02F, 0.01F, 0.02F, 0.02F};
constexpr Terms largest{0.5F, 0.25F, 0.3F, 0.15F, 0.15F, 0.08F, 0.1F};

Vector vector_of(const Terms& terms) {
  return Eigen::Vector<float, term_count>(terms.data()).cast<double>();
}

bool is_plausible(const Misalignment& misalignment) {
  return (vector_of(misalignment.terms).cwiseAbs().array() <= vector_of(largest).array()).all();
}

/// Sums how far matches miss, up to `tolerance` each.
float cost_of(const Misalignment& misalignment, Matches matches, float tolerance) {
  float cost = 0;
  for (const PointMatch& match : matches) {
    cost += std::min(square(misalignment.disparity(match).y / tolerance), 1.F);
  }
  return cost;
}

/// RANSAC over shift, roll and zoom.
Misalignment msac(Matches all, float tolerance) {
  constexpr int trials = 150;
  constexpr std::size_t max_matches = 200;
  const PointMatches matches = subsample(all, max_matches);
  std::mt19937 random(1);
  Misalignment best;
  float minimum = cost_of(best, matches, tolerance);
  for (int trial = 0; trial < trials && minimum > 0.15F * static_cast<float>(matches.size());
       ++trial) {
    Eigen::Matrix3f jacobian;
    Eigen::Vector3f residuals;
    for (int row = 0; row < 3; ++row) {
      const PointMatch& match = matches[random() % matches.size()];
      jacobian.row(row) = Eigen::Vector3f(Misalignment::jacobian(match).data());
      residuals[row] = match.first.y - match.second.y;
    }
    Misalignment guess;
    Eigen::Map<Eigen::Vector3f>(guess.terms.data()) += jacobian.inverse() * residuals;
    if (!is_plausible(guess)) {
      continue;
    }
    if (const float cost = cost_of(guess, matches, tolerance); cost < minimum) {
      minimum = cost;
      best = guess;
    }
  }
  return best;
}

/// Reweighted Gauss-Newton from `start`. Each term is expected within its `prior_sigma` of 0.
std::optional<AlignmentFit> refine(Matches matches, float pixel, const Misalignment& start,
                                   const Terms& prior_sigma) {
  // Past this, more matches repeat the same points and the same errors.
  constexpr double independent_matches = 150;
  constexpr int rounds = 10;
  const Vector prior_precision = vector_of(prior_sigma).cwiseInverse().cwiseAbs2();
  AlignmentFit fit{start};
  std::vector<float> residuals(matches.size());
  float tolerance = 4 * pixel;
  for (int round = 0; round < rounds; ++round) {
    std::vector<float> near{tolerance};
    for (std::size_t i = 0; i < matches.size(); ++i) {
      residuals[i] = fit.misalignment.disparity(matches[i]).y;
      if (std::abs(residuals[i]) < 3 * pixel) {
        near.push_back(std::abs(residuals[i]));
      }
    }
    fit.scatter = std::max(1.5F * median(std::move(near)), 0.03F * pixel);
    tolerance = std::max(0.7F * tolerance, 4 * fit.scatter);
    Eigen::Matrix<double, term_count, term_count> left = decltype(left)::Zero();
    Vector right = Vector::Zero();
    for (std::size_t i = 0; i < matches.size(); ++i) {
      const Vector jacobian = vector_of(Misalignment::jacobian(matches[i]));
      const double weight = inlier_weight(square(residuals[i] / tolerance));
      left += weight * jacobian * jacobian.transpose();
      right += weight * residuals[i] * jacobian;
    }
    const double trust = std::min(1.0, independent_matches / left(0, 0)) / square(fit.scatter);
    left = left * trust;
    left.diagonal() += prior_precision;
    right = right * trust - prior_precision.cwiseProduct(vector_of(fit.misalignment.terms));
    Eigen::Map<Eigen::Vector<float, term_count>>(fit.misalignment.terms.data()) +=
        left.llt().solve(right).cast<float>();
  }
  for (int term = 0; term < term_count; ++term) {
    if (prior_sigma[term] == held) {
      fit.misalignment.terms[term] = 0;
    }
  }
  add_inliers(fit, matches, pixel);
  const bool agreed = fit.inliers.size() >= min_inliers &&
                      static_cast<float>(fit.inliers.size()) >=
                          min_inlier_fraction * static_cast<float>(matches.size());
  return agreed && is_plausible(fit.misalignment) ? std::optional(fit) : std::nullopt;
}

}  // namespace

std::optional<AlignmentFit> fit_alignment(Matches matches, float pixel) {
  if (matches.size() < min_inliers) {
    return std::nullopt;
  }
  Terms prior_sigma = usual;
  prior_sigma[Misalignment::radial_k1] = prior_sigma[Misalignment::baseline_roll] = held;
  std::optional<AlignmentFit> best = refine(matches, pixel, msac(matches, 2 * pixel), prior_sigma);
  // Bending a picture or turning both is done only where it plainly helps.
  for (const Misalignment::Term term : {Misalignment::radial_k1, Misalignment::baseline_roll}) {
    if (!best) {
      break;
    }
    Terms freer = prior_sigma;
    freer[term] = usual[term];
    const std::optional<AlignmentFit> trial = refine(matches, pixel, best->misalignment, freer);
    if (trial && trial->scatter < 0.9F * best->scatter &&
        vertical_difference(trial->misalignment, best->misalignment, trial->inliers) >
            0.05F * pixel) {
      best = trial;
      prior_sigma = freer;
    }
  }
  return best;
}

void add_inliers(AlignmentFit& fit, Matches matches, float pixel) {
  const float bound = std::clamp(4 * fit.scatter, 0.5F * pixel, 1.5F * pixel);
  std::ranges::copy_if(matches, std::back_inserter(fit.inliers), [&](const PointMatch& match) {
    return std::abs(fit.misalignment.disparity(match).y) < bound;
  });
}

float vertical_difference(const Misalignment& one, const Misalignment& other, Matches matches) {
  float sum = 0;
  for (const PointMatch& match : matches) {
    sum += square(one.disparity(match).y - other.disparity(match).y);
  }
  return matches.empty() ? 0 : std::sqrt(sum / static_cast<float>(matches.size()));
}

}  // namespace stereofuse
