#pragma once

#include <Eigen/Core>
#include <span>

#include "calibration/match/camera_terms.hpp"

namespace stereofuse {

/// A sample's row holds the shared terms, then each channel's own, then the three values to fit.
constexpr int own_term_count = term::count - term::shared_count;
constexpr int value_column = term::shared_count + 3 * own_term_count;
constexpr int column_count = value_column + 3;

constexpr int column_of(int channel, int term_index) {
  return term_index < term::shared_count ? term_index : term_index + channel * own_term_count;
}

/// The weighted sums of products of all columns, over some samples.
using Moments = Eigen::MatrixXd;

/// A column of term weights for each channel.
using TermWeights = Eigen::Matrix<double, term::count, 3>;

/// How far each part of the model may go, as a multiple of what real cameras usually need.
struct Freedom {
  double colours = 1;  ///< Hues and clusters.
  double broad_field = 1;
  double fine_field = 1;
  double crosstalk = 1;
};

/// The most probable weights, given errors whose inverse covariance is `precision`.
TermWeights solve_terms(const Moments& moments, const Eigen::Matrix3d& precision,
                        const Freedom& freedom);

/// The freedom under which each part of the picture is best foretold by the other parts.
Freedom cross_validate(std::span<const Moments> parts, const Eigen::Matrix3d& precision);

}  // namespace stereofuse
