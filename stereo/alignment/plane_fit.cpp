#include "stereo/alignment/plane_fit.hpp"

#include <Eigen/Dense>
#include <algorithm>

namespace stereofuse {
namespace {

constexpr int bump_count = Mesh::grid.width * Mesh::grid.height;

Eigen::Vector<float, bump_count> bumps_at(Point position) {
  const auto along = []<int Count>(float at, std::integral_constant<int, Count> /*count*/) {
    const float knot = (at + 1) * (Count - 1) / 2;
    return (-0.5F * (Eigen::Array<float, Count, 1>::LinSpaced(0, Count - 1) - knot).square())
        .exp()
        .matrix()
        .eval();
  };
  return (along(position.x, std::integral_constant<int, Mesh::grid.width>()) *
          along(position.y, std::integral_constant<int, Mesh::grid.height>()).transpose())
      .reshaped();
}

/// Reweighted least squares with a ridge. Gives the terms, and leaves the residuals' scatter.
Eigen::VectorXf fit_robustly(const Eigen::MatrixXf& basis, const Eigen::VectorXf& values,
                             float start, float ridge, float min_scatter, float& scatter) {
  constexpr int rounds = 6;
  Eigen::VectorXf terms;
  Eigen::VectorXf residuals = values.array() - start;
  for (int round = 0; round < rounds; ++round) {
    const Eigen::VectorXf sizes = residuals.cwiseAbs();
    scatter = std::max(1.5F * median(std::vector<float>(sizes.begin(), sizes.end())), min_scatter);
    const Eigen::VectorXf weights =
        (1 + (residuals / (3 * scatter)).array().square()).square().inverse();
    Eigen::MatrixXf normal = basis * weights.asDiagonal() * basis.transpose();
    normal.diagonal().array() += ridge;
    terms = normal.llt().solve(basis * weights.cwiseProduct(values));
    residuals = values - basis.transpose() * terms;
  }
  return terms;
}

Mesh mesh_through(std::span<const PointValue> values, float min_scatter) {
  constexpr float ridge = 0.1F;
  Eigen::MatrixXf basis(bump_count, values.size());
  Eigen::VectorXf wanted(values.size());
  for (int i = 0; i < wanted.size(); ++i) {
    basis.col(i) = bumps_at(values[i].at);
    wanted[i] = values[i].value;
  }
  float scatter = 0;
  const Eigen::VectorXf weights = fit_robustly(basis, wanted, 0, ridge, min_scatter, scatter);
  return {{weights.begin(), weights.end()}};
}

}  // namespace

std::optional<RampFit> fit_ramp(std::span<const PointValue> values, float pixel) {
  constexpr std::size_t min_values = 16;
  // Past this, more points repeat the same errors.
  constexpr float independent_values = 60;
  if (values.size() < min_values) {
    return std::nullopt;
  }
  Eigen::MatrixXf basis(3, values.size());
  Eigen::VectorXf wanted(values.size());
  for (int i = 0; i < wanted.size(); ++i) {
    basis.col(i) << 1, values[i].at.x, values[i].at.y;
    wanted[i] = values[i].value;
  }
  float scatter = 0;
  const Eigen::VectorXf terms =
      fit_robustly(basis, wanted, median(std::vector<float>(wanted.begin(), wanted.end())), 0.01F,
                   0.02F * pixel, scatter);
  if (scatter > pixel) {
    return std::nullopt;
  }
  return RampFit{
      {{terms[0], terms[1], terms[2]}},
      scatter * std::sqrt(3 / std::min(static_cast<float>(values.size()), independent_values))};
}

float Mesh::at(Point position) const {
  return weights.empty() ? 0
                         : bumps_at(position).dot(
                               Eigen::Map<const Eigen::Vector<float, bump_count>>(weights.data()));
}

Mesh fit_mesh(std::span<const PointValue> values, float min_gain) {
  constexpr std::size_t min_values = 100;
  constexpr float plain_gain = 0.85F;
  if (values.size() < min_values) {
    return {};
  }
  // Tiles, as neighbouring points err alike.
  std::array<std::vector<PointValue>, 2> halves;
  for (const PointValue& value : values) {
    halves[(static_cast<int>(8 * (value.at.x + 2)) + static_cast<int>(6 * (value.at.y + 2))) % 2]
        .push_back(value);
  }
  std::vector<float> before;
  std::vector<float> after;
  for (int half = 0; half < 2 && !halves[0].empty() && !halves[1].empty(); ++half) {
    const Mesh trial = mesh_through(halves[half], min_gain);
    for (const PointValue& value : halves[1 - half]) {
      before.push_back(std::abs(value.value));
      after.push_back(std::abs(value.value - trial.at(value.at)));
    }
  }
  constexpr double typical = 0.7;
  const bool gains =
      !after.empty() && quantile(after, typical) < std::min(plain_gain * quantile(before, typical),
                                                            quantile(before, typical) - min_gain);
  return gains ? mesh_through(values, min_gain) : Mesh{};
}

}  // namespace stereofuse
