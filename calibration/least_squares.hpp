#pragma once

#include <Eigen/Core>
#include <functional>

namespace stereofuse {

using ResidualFunction = std::function<Eigen::VectorXd(const Eigen::VectorXd&)>;

/// Lowers the sum of squared residuals by Levenberg-Marquardt, for at most `max_steps` and until a
/// step gains under a thousandth. The values are of the order of 1, and no more than the residuals.
/// Returns whether it still gained.
bool lower_squares(const ResidualFunction& residuals, Eigen::VectorXd& values, int max_steps);

}  // namespace stereofuse
