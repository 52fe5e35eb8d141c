#include "stereo/sync/correlation.hpp"

#include <cmath>
#include <opencv2/core.hpp>

#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// Two cameras never agree better than this but by chance.
constexpr double greatest_correlation = 0.995;

/// The samples of the view that lie on the reference at some shift.
struct Overlap {
  Overlap(const FeatureSignal& reference, const FeatureSignal& view, int shift)
      : first(std::max(0, -shift)), end(std::min(view.length(), reference.length() - shift)) {}

  int first;
  int end;
};

cv::Mat spectra(const FeatureSignal& signal, int size) {
  cv::Mat padded;
  cv::copyMakeBorder(as_mat(signal.values), padded, 0, 0, 0, size - signal.length(),
                     cv::BORDER_CONSTANT);
  cv::dft(padded, padded, cv::DFT_ROWS);
  return padded;
}

/// The sum of products at each shift; negative shifts count from the end.
std::vector<float> cross_products(const FeatureSignal& reference, const FeatureSignal& view) {
  const int size = cv::getOptimalDFTSize(reference.length() + view.length());
  cv::Mat each_channel;
  cv::mulSpectrums(spectra(reference, size), spectra(view, size), each_channel, cv::DFT_ROWS, true);
  cv::Mat all_channels;
  cv::reduce(each_channel, all_channels, 0, cv::REDUCE_SUM);
  std::vector<float> products;
  cv::idft(all_channels, products, cv::DFT_SCALE | cv::DFT_REAL_OUTPUT);
  return products;
}

/// Element `i` is the energy of the first `i` samples, with that of noise added.
std::vector<double> running_energy(const FeatureSignal& signal) {
  std::vector<double> energy(signal.length() + 1);
  for (int i = 0; i < signal.length(); ++i) {
    energy[i + 1] = energy[i];
    for (int channel = 0; channel < signal.values.height(); ++channel) {
      energy[i + 1] += square(signal.values(i, channel)) + 1;
    }
  }
  return energy;
}

}  // namespace

std::vector<Peak> correlation_peaks(const FeatureSignal& reference, const FeatureSignal& view,
                                    int min_overlap) {
  const std::vector<float> products = cross_products(reference, view);
  const std::vector<double> reference_energy = running_energy(reference);
  const std::vector<double> view_energy = running_energy(view);
  const auto correlation_at = [&](int shift) {
    const auto [first, end] = Overlap(reference, view, shift);
    return products[shift < 0 ? shift + std::ssize(products) : shift] /
           std::sqrt((reference_energy[end + shift] - reference_energy[first + shift]) *
                     (view_energy[end] - view_energy[first]));
  };
  // Bartlett's formula: smooth or repeating signals hold fewer independent samples than they seem
  // to.
  const double samples_per_independent = std::max(
      1.0, cv::norm(products, cv::NORM_L2SQR) / (reference_energy.back() * view_energy.back()));

  std::vector<Peak> peaks;
  for (int shift = min_overlap - view.length(); shift <= reference.length() - min_overlap;
       ++shift) {
    const double before = correlation_at(shift - 1);
    const double here = correlation_at(shift);
    const double after = correlation_at(shift + 1);
    if (here <= 0 || here <= before || here < after) {
      continue;
    }
    const double curvature = 2 * here - before - after;
    const double fraction = (after - before) / (2 * curvature);
    const double correlation =
        std::min(here + (after - before) * fraction / 4, greatest_correlation);
    const auto [first, end] = Overlap(reference, view, shift);
    const double independent = (end - first) / samples_per_independent;
    peaks.push_back(
        {shift + fraction, correlation, std::atanh(correlation) * std::sqrt(independent),
         std::sqrt((1 - square(correlation)) / (correlation * curvature * independent))});
  }
  return peaks;
}

double centre_of_agreement(const FeatureSignal& reference, const FeatureSignal& view,
                           const Peak& peak) {
  const auto shift = static_cast<int>(std::lround(peak.shift));
  const auto [first, end] = Overlap(reference, view, shift);
  double total = 0;
  double moment = 0;
  for (int channel = 0; channel < view.values.height(); ++channel) {
    for (int i = first; i < end; ++i) {
      const double product = view.values(i, channel) * reference.values(i + shift, channel);
      total += product;
      moment += product * i;
    }
  }
  return total > 0 ? std::clamp<double>(moment / total, first, end) : (first + end) / 2.0;
}

}  // namespace stereofuse
