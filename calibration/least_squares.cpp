#include "calibration/least_squares.hpp"

#include <unsupported/Eigen/LevenbergMarquardt>

namespace stereofuse {
namespace {

struct SquaresProblem : Eigen::DenseFunctor<double> {
  const ResidualFunction& residuals;

  int operator()(const InputType& at, ValueType& result) const {
    result = residuals(at);
    return 0;
  }

  /// Eigen's own differences scale with each value, which near 0 is lost in single precision.
  int df(InputType at, JacobianType& jacobian) const {
    constexpr double step = 5e-4;
    const ValueType here = residuals(at);
    for (Eigen::Index i = 0; i < at.size(); ++i) {
      at[i] += step;
      jacobian.col(i) = (residuals(at) - here) / step;
      at[i] -= step;
    }
    return 0;
  }
};

}  // namespace

bool lower_squares(const ResidualFunction& residuals, Eigen::VectorXd& values, int max_steps) {
  constexpr double min_gain = 1e-3;
  const Eigen::VectorXd first = residuals(values);
  SquaresProblem problem{{static_cast<int>(values.size()), static_cast<int>(first.size())},
                         residuals};
  Eigen::LevenbergMarquardt<SquaresProblem> solver(problem);
  solver.setFtol(min_gain);
  solver.setFactor(1);
  if (solver.minimizeInit(values) == Eigen::LevenbergMarquardtSpace::ImproperInputParameters) {
    return false;
  }
  while (max_steps-- > 0 &&
         solver.minimizeOneStep(values) == Eigen::LevenbergMarquardtSpace::Running) {
  }
  return solver.fvec().squaredNorm() < (1 - min_gain) * first.squaredNorm();
}

}  // namespace stereofuse
