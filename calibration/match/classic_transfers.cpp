#include "calibration/match/classic_transfers.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>
#include <array>
#include <vector>

#include "calibration/match/clusters.hpp"
#include "calibration/match/colour_vector.hpp"
#include "core/colour/lab.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr int transfer_lut_size = 33;

struct Gaussian {
  Eigen::Vector3d mean = Eigen::Vector3d::Zero();
  Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
};

template <typename Space>
Gaussian gaussian_of(std::span<const Rgb> colours, const Space& into_space) {
  // Keeps a flat or grey picture's covariance invertible.
  constexpr double min_variance = 1e-7;
  Gaussian result;
  for (const Rgb colour : colours) {
    const Eigen::Vector3d value = into_space(colour);
    result.mean += value;
    result.covariance += value * value.transpose();
  }
  const auto count = static_cast<double>(colours.size());
  result.mean /= count;
  result.covariance = result.covariance / count - result.mean * result.mean.transpose() +
                      min_variance * Eigen::Matrix3d::Identity();
  return result;
}

Eigen::Matrix3d square_root(const Eigen::Matrix3d& symmetric) {
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(symmetric);
  return solver.eigenvectors() * solver.eigenvalues().cwiseMax(0).cwiseSqrt().asDiagonal() *
         solver.eigenvectors().transpose();
}

/// Ruderman's decorrelated logarithms of cone responses.
class LAlphaBeta {
 public:
  LAlphaBeta() {
    cones_from_rgb_ << 0.3811, 0.5783, 0.0402, 0.1967, 0.7244, 0.0782, 0.0241, 0.1288, 0.8444;
    axes_ << 1, 1, 1, 1, 1, -2, 1, -1, 0;
    axes_.rowwise().normalize();
  }

  Eigen::Vector3d operator()(Rgb colour) const {
    return axes_ * ((cones_from_rgb_ * vector_of<double>(colour)).array() + flare).log().matrix();
  }

  [[nodiscard]] Rgb colour(const Eigen::Vector3d& value) const {
    return rgb_of(cones_from_rgb_.inverse() *
                  ((axes_.transpose() * value).array().exp() - flare).matrix());
  }

 private:
  /// Without it the logarithm lets a few black pixels decide the spread.
  static constexpr double flare = 0.05;
  Eigen::Matrix3d cones_from_rgb_;
  Eigen::Matrix3d axes_;
};

std::vector<float> sorted_channel(std::span<const Rgb> colours, int channel) {
  std::vector<float> values;
  values.reserve(colours.size());
  for (const Rgb colour : colours) {
    values.push_back(colour[channel]);
  }
  std::sort(values.begin(), values.end());
  return values;
}

struct ChromaClusters {
  ChromaClusters(std::span<const Rgb> colours, Rgb gain, int count) {
    constexpr std::size_t max_points = 4000;
    std::vector<Lab> points;
    for (const Rgb colour : subsample(colours, max_points)) {
      const Lab lab = lab_from_srgb(clamp_unit(colour * gain));
      mean_lightness += lab.l;
      points.push_back({0, lab.a, lab.b});
    }
    mean_lightness /= static_cast<float>(points.size());
    centres = find_clusters(points, count, 3);
  }

  [[nodiscard]] Lab nearest(Lab colour) const { return centres[nearest_centre(centres, colour)]; }

  std::vector<Lab> centres;
  float mean_lightness = 0;
};

}  // namespace

Lut3d kmeans_transfer(std::span<const Rgb> source, std::span<const Rgb> target, int clusters) {
  const auto mean = [](std::span<const Rgb> colours) {
    return rgb_of(gaussian_of(colours, vector_of<double>).mean) + Rgb::grey(1e-4F);
  };
  const Rgb gain = mean(target) / mean(source);
  const ChromaClusters own(source, gain, clusters);
  const ChromaClusters other(target, Rgb::grey(1), clusters);
  return Lut3d::sampling(transfer_lut_size, [&](Rgb colour) {
    const Lab lab = lab_from_srgb(clamp_unit(colour * gain));
    const Lab from = own.nearest(lab);
    const Lab to = other.nearest(from);
    return clamp_unit(srgb_from_lab({lab.l + other.mean_lightness - own.mean_lightness,
                                     lab.a + to.a - from.a, lab.b + to.b - from.b}));
  });
}

Lut3d reinhard_transfer(std::span<const Rgb> source, std::span<const Rgb> target) {
  const LAlphaBeta space;
  const Gaussian from = gaussian_of(source, space);
  const Gaussian to = gaussian_of(target, space);
  const Eigen::Vector3d scale =
      to.covariance.diagonal().cwiseQuotient(from.covariance.diagonal()).cwiseSqrt();
  return Lut3d::sampling(transfer_lut_size, [&](Rgb colour) {
    // Bounds the exponential for colours far outside a nearly flat source.
    const Eigen::Vector3d spread =
        (space(colour) - from.mean).cwiseProduct(scale).cwiseMin(8).cwiseMax(-8);
    return clamp_unit(space.colour(spread + to.mean));
  });
}

Lut3d histogram_transfer(std::span<const Rgb> source, std::span<const Rgb> target) {
  std::array<Rgb, transfer_lut_size> curves;
  for (int c = 0; c < 3; ++c) {
    const std::vector<float> from = sorted_channel(source, c);
    const std::vector<float> to = sorted_channel(target, c);
    for (int knot = 0; knot < transfer_lut_size; ++knot) {
      const auto [first, last] = std::equal_range(
          from.begin(), from.end(), static_cast<float>(knot) / (transfer_lut_size - 1));
      const std::size_t rank = ((first - from.begin()) + (last - from.begin())) / 2;
      curves[knot][c] = to[std::min(rank * to.size() / from.size(), to.size() - 1)];
    }
  }
  return Lut3d::sampling(transfer_lut_size, [&](Rgb colour) {
    for (int c = 0; c < 3; ++c) {
      colour[c] = curves[std::lround(colour[c] * (transfer_lut_size - 1))][c];
    }
    return colour;
  });
}

Lut3d mkl_transfer(std::span<const Rgb> source, std::span<const Rgb> target) {
  const Gaussian from = gaussian_of(source, vector_of<double>);
  const Gaussian to = gaussian_of(target, vector_of<double>);
  const Eigen::Matrix3d root = square_root(from.covariance);
  const Eigen::Matrix3d inverse = root.inverse();
  const Eigen::Matrix3d matrix = inverse * square_root(root * to.covariance * root) * inverse;
  return Lut3d::sampling(transfer_lut_size, [&](Rgb colour) {
    return rgb_of(matrix * (vector_of<double>(colour) - from.mean) + to.mean);
  });
}

}  // namespace stereofuse
