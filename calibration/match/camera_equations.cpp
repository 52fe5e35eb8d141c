#include "calibration/match/camera_equations.hpp"

#include <Eigen/Cholesky>
#include <vector>

#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr int unknowns = 3 * term::count;

/// The squared error of weights w is w'(left)w - 2w'(right) + constant.
struct Equations {
  Eigen::MatrixXd left{unknowns, unknowns};
  Eigen::VectorXd right = Eigen::VectorXd::Zero(unknowns);
  double constant = 0;

  [[nodiscard]] double error(const Eigen::VectorXd& weights) const {
    return weights.dot(left * weights) - 2 * weights.dot(right) + constant;
  }
};

Equations equations_from(const Moments& moments, const Eigen::Matrix3d& precision) {
  Equations equations;
  for (int c = 0; c < 3; ++c) {
    for (int d = 0; d < 3; ++d) {
      equations.constant += precision(c, d) * moments(value_column + c, value_column + d);
      for (int j = 0; j < term::count; ++j) {
        equations.right(d * term::count + j) +=
            precision(c, d) * moments(value_column + c, column_of(d, j));
        for (int i = 0; i < term::count; ++i) {
          equations.left(c * term::count + i, d * term::count + j) =
              precision(c, d) * moments(column_of(c, i), column_of(d, j));
        }
      }
    }
  }
  return equations;
}

struct Share {
  int term_index;
  double factor;
};

/// Expects a combination of terms to be near 0: within `common` for what the three channels do
/// alike, and within `apart` for how they differ.
void expect_small(Eigen::MatrixXd& left, std::initializer_list<Share> combination, double common,
                  double apart) {
  for (int c = 0; c < 3; ++c) {
    for (int d = 0; d < 3; ++d) {
      const double precision =
          1 / (9 * square(common)) + ((c == d ? 1 : 0) - 1.0 / 3) / square(apart);
      for (const Share& first : combination) {
        for (const Share& second : combination) {
          left(c * term::count + first.term_index, d * term::count + second.term_index) +=
              precision * first.factor * second.factor;
        }
      }
    }
  }
}

void expect_each_small(Eigen::MatrixXd& left, TermRange range, double common, double apart) {
  for (int index = range.first; index < range.end(); ++index) {
    expect_small(left, {{index, 1}}, common, apart);
  }
}

/// The spreads are in R'G'B' units, or units of gain for the field.
void add_priors(Eigen::MatrixXd& left, const Freedom& freedom) {
  expect_each_small(left, {term::affine.first, 1}, 0.1, 0.03);
  const double matrix = 0.03 * freedom.colours;
  expect_each_small(left, {term::affine.first + 1, 3}, matrix, matrix);
  const double crosstalk = 0.08 * freedom.crosstalk;
  expect_each_small(left, term::crosstalk, crosstalk, crosstalk);

  const double hue_shift = 0.03 * freedom.colours;
  const double hue_step = 0.02 * freedom.colours;
  expect_each_small(left, term::hues, hue_shift, hue_shift);
  for (int k = 0; k < term::hues.count; ++k) {
    const int next = (k + 1) % term::hues.count;
    expect_small(left, {{term::hues.first + k, 1}, {term::hues.first + next, -1}}, hue_step,
                 hue_step);
  }
  const double cluster_shift = 0.002 * freedom.colours;
  expect_each_small(left, term::clusters, cluster_shift, cluster_shift);

  // A curve may be any line, but bends only on evidence; so past the last sample it runs straight.
  expect_each_small(left, term::curve, 1, 0.3);
  for (int knot = 1; knot + 1 < term::curve.count; ++knot) {
    const double before = 1 / (knot_position(knot) - knot_position(knot - 1));
    const double after = 1 / (knot_position(knot + 1) - knot_position(knot));
    const int index = term::curve.first + knot;
    expect_small(left, {{index - 1, before}, {index, -before - after}, {index + 1, after}}, 0.12,
                 0.05);
  }

  const double broad = 0.01 * freedom.broad_field;
  const double fine = 0.003 * freedom.fine_field;
  expect_each_small(left, term::broad_field, broad, broad);
  expect_each_small(left, term::fine_field, fine, fine);
}

Eigen::VectorXd solve(Eigen::MatrixXd left, const Eigen::VectorXd& right, const Freedom& freedom) {
  add_priors(left, freedom);
  return Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(left).solve(right);
}

}  // namespace

TermWeights solve_terms(const Moments& moments, const Eigen::Matrix3d& precision,
                        const Freedom& freedom) {
  Equations equations = equations_from(moments, precision);
  return TermWeights(solve(std::move(equations.left), equations.right, freedom).data());
}

Freedom cross_validate(std::span<const Moments> parts, const Eigen::Matrix3d& precision) {
  Moments whole = Moments::Zero(column_count, column_count);
  for (const Moments& part : parts) {
    whole += part;
  }
  std::vector<std::pair<Equations, Equations>> trials;
  for (const Moments& part : parts) {
    trials.emplace_back(equations_from(whole - part, precision), equations_from(part, precision));
  }
  const auto held_out_error = [&](const Freedom& freedom) {
    double error = 0;
    for (const auto& [taught, held_out] : trials) {
      error += held_out.error(solve(taught.left, taught.right, freedom));
    }
    return error;
  };

  // Freedom has to earn its place: less is taken unless it costs, more only if it pays. The field
  // gets little more, since tiles cannot vouch for a corner in which nothing was matched.
  struct Choice {
    double Freedom::* part;
    double less;
    double more;
  };
  constexpr double margin = 0.03;
  Freedom best;
  double minimum = held_out_error(best);
  for (const Choice& choice :
       {Choice{&Freedom::fine_field, 0.1, 1}, Choice{&Freedom::broad_field, 0.1, 2},
        Choice{&Freedom::colours, 0.2, 6}}) {
    for (const double factor : {choice.less, choice.more}) {
      Freedom trial = best;
      trial.*choice.part = factor;
      const double error = factor == 1 ? minimum : held_out_error(trial);
      if (error < minimum * (factor < 1 ? 1 + margin : 1 - margin)) {
        best = trial;
        minimum = error;
        break;
      }
    }
  }
  return best;
}

}  // namespace stereofuse
