#include "calibration/match/cdl_fit.hpp"

#include "calibration/least_squares.hpp"
#include "core/colour/lab.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// Slopes, offsets, powers and the saturation.
using Values = Eigen::VectorXd;

Cdl cdl_of(const Values& values) {
  const auto three = [&](int first, double minimum) {
    const auto at = [&](int c) { return static_cast<float>(std::max(values[first + c], minimum)); };
    return Rgb{at(0), at(1), at(2)};
  };
  return {three(0, 0), three(3, -1), three(6, 0.05), static_cast<float>(std::max(values[9], 0.0))};
}

Eigen::VectorXd residuals_of(const Values& values, const ColourSamples& samples) {
  const Cdl cdl = cdl_of(values);
  Eigen::VectorXd residuals(3 * samples.size());
  Eigen::Index row = 0;
  for (const ColourSample& sample : samples) {
    const Lab got = lab_from_srgb(clamp_unit(cdl(sample.source)));
    const Lab wanted = lab_from_srgb(sample.target);
    for (const float residual : {got.l - wanted.l, got.a - wanted.a, got.b - wanted.b}) {
      residuals[row++] = residual * sample.weight;
    }
  }
  return residuals;
}

/// The samples, and a coarse lattice of the table that has a hundredth of their say.
ColourSamples with_lattice(const ColourSamples& samples, const Lut3d& table) {
  constexpr std::size_t max_samples = 1500;
  const Lut3d lattice(5);
  ColourSamples all = subsample(samples, max_samples);
  const float weight = std::sqrt(0.01F * static_cast<float>(all.size() + 1) /
                                 static_cast<float>(lattice.red_fastest_nodes().size()));
  for (const Rgb node : lattice.red_fastest_nodes()) {
    const Rgb colour = Rgb::grey(0.1F) + node * 0.8F;
    all.push_back({colour, table(colour), {}, weight});
  }
  return all;
}

}  // namespace

Cdl nearest_cdl(const ColourSamples& samples, const Lut3d& table) {
  const ColourSamples all = with_lattice(samples, table);
  Values values(10);
  values << 1, 1, 1, 0, 0, 0, 1, 1, 1, 1;
  lower_squares([&](const Values& tried) { return residuals_of(tried, all); }, values, 30);
  return cdl_of(values);
}

}  // namespace stereofuse
