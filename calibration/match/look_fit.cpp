#include "calibration/match/look_fit.hpp"

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCore>
#include <algorithm>
#include <array>
#include <cmath>

#include "calibration/match/camera_fit.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr int side = 17;
constexpr int node_count = side * side * side;
constexpr std::array strides{1, side, side* side};

// Against the weight of a colour that one sample shows.
constexpr float prior_precision = 0.3F;
constexpr float pull_to_nothing = 0.001F;

using Sparse = Eigen::SparseMatrix<float, Eigen::RowMajor>;
using Colours = Eigen::Matrix<float, Eigen::Dynamic, 3>;

ColourMap fit_broadly(const ColourSamples& all) {
  ColourSamples samples = subsample(all, 12000);
  // Dealt evenly over the picture, the samples leave the model's spatial gain nothing to explain.
  for (std::size_t i = 0; i < samples.size(); ++i) {
    samples[i].position =
        normalise(point(static_cast<int>(i % 13), static_cast<int>(i % 11)), {13, 11});
  }
  std::optional<CameraFit> fit = fit_camera({&samples, 1});
  if (!fit) {
    return chained({});
  }
  const Rgb gain = fit->colour_model.field.at({}) * fit->gains.front();
  return {
      [lut = std::move(fit->colour_model.lut), gain](Rgb c) { return with_gain(lut(c), gain); }};
}

int nearest_node(Rgb colour) {
  int node = 0;
  for (int c = 0; c < 3; ++c) {
    node += static_cast<int>(std::lround(colour[c] * (side - 1))) * strides[c];
  }
  return node;
}

/// A row for each sample: the fractions that tetrahedral interpolation gives the nodes.
Sparse node_fractions(const ColourSamples& samples) {
  Sparse fractions(std::ssize(samples), node_count);
  fractions.reserve(Eigen::VectorXi::Constant(fractions.rows(), 4));
  for (int row = 0; row < fractions.rows(); ++row) {
    Rgb within = samples[row].source * (side - 1);
    int node = 0;
    for (int c = 0; c < 3; ++c) {
      const int cell = std::min(static_cast<int>(within[c]), side - 2);
      within[c] -= static_cast<float>(cell);
      node += cell * strides[c];
    }
    std::array axes{0, 1, 2};
    std::ranges::sort(axes, std::greater{}, [&](int c) { return within[c]; });
    float left = 1;
    for (const int c : axes) {
      fractions.insert(row, node) = left - within[c];
      left = within[c];
      node += strides[c];
    }
    fractions.insert(row, node) = left;
  }
  fractions.makeCompressed();
  return fractions;
}

/// The cost of bending along each axis, and a slight one of any change at all.
Sparse roughness() {
  constexpr std::array<float, 3> bend{1, -2, 1};
  std::vector<Eigen::Triplet<float>> entries;
  for (int node = 0; node < node_count; ++node) {
    entries.emplace_back(node, node, pull_to_nothing);
    for (const int stride : strides) {
      for (int k = 0; k < 9 && node / stride % side < side - 2; ++k) {
        entries.emplace_back(node + k / 3 * stride, node + k % 3 * stride,
                             prior_precision * bend[k / 3] * bend[k % 3]);
      }
    }
  }
  Sparse cost(node_count, node_count);
  cost.setFromTriplets(entries.begin(), entries.end());
  return cost;
}

/// How far `found` is from `target`. A clipped target says only that the truth lies beyond it.
float residual(float target, float found) {
  const bool agrees = (target >= 1 && found > 1) || (target <= 0 && found < 0);
  return agrees ? 0 : target - found;
}

/// Reweighted least squares for what to add to `broad` at each node.
Colours fit_lattice(const ColourSamples& samples, const ColourMap& broad) {
  const Sparse fractions = node_fractions(samples);
  const Sparse prior = roughness();
  std::vector<Rgb> start(samples.size());
  std::ranges::transform(samples, start.begin(), broad, &ColourSample::source);
  Colours nodes = Colours::Zero(node_count, 3);
  Eigen::VectorXf weights(fractions.rows());
  std::vector<float> squared_residuals(samples.size());
  // The tolerance narrows slowly, so that a rare colour's large change is learnt before it can be
  // taken for an outlier.
  for (const float tolerance : {1.F, 0.3F, 0.15F, 0.08F, 0.04F, 0.03F}) {
    Colours wanted = fractions * nodes;
    for (int i = 0; i < fractions.rows(); ++i) {
      squared_residuals[i] = 0;
      for (int c = 0; c < 3; ++c) {
        const float gap = residual(samples[i].target[c], start[i][c] + wanted(i, c));
        wanted(i, c) += gap;
        squared_residuals[i] += square(gap);
      }
    }
    const float scale = std::max(square(tolerance), 9 * median(squared_residuals));
    for (int i = 0; i < fractions.rows(); ++i) {
      weights[i] = samples[i].weight * inlier_weight(squared_residuals[i] / scale);
    }
    const Sparse weighted = weights.asDiagonal() * fractions;
    const Sparse normal = Sparse(Sparse(fractions.transpose()) * weighted) + prior;
    Eigen::ConjugateGradient<Sparse, Eigen::Lower | Eigen::Upper> solver(normal);
    solver.setTolerance(1e-4F).setMaxIterations(400);
    nodes = Colours(solver.solveWithGuess(Colours(weighted.transpose() * wanted), nodes));
  }
  return nodes;
}

}  // namespace

LookFit fit_look(ColourSamples samples) {
  std::vector<int> crowds(node_count);
  for (ColourSample& sample : samples) {
    sample.source = clamp_unit(sample.source);
    ++crowds[nearest_node(sample.source)];
  }
  ColourMap broad = fit_broadly(samples);
  // Or a wide sky would outvote the few pixels of a face.
  for (ColourSample& sample : samples) {
    sample.weight /= std::sqrt(static_cast<float>(crowds[nearest_node(sample.source)]));
  }
  const Colours nodes = fit_lattice(samples, broad);
  Lut3d rest = Lut3d::sampling(side, [&](Rgb colour) {
    const int node = nearest_node(colour);
    return Rgb{nodes(node, 0), nodes(node, 1), nodes(node, 2)};
  });
  return {{[broad = std::move(broad), rest = std::move(rest)](Rgb colour) {
            return clamp_unit(broad(colour) + rest(colour));
          }},
          1 - static_cast<double>(std::ranges::count(crowds, 0)) / node_count};
}

}  // namespace stereofuse
