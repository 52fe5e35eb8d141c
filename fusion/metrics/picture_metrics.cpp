#include "fusion/metrics/picture_metrics.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <cmath>
#include <numbers>
#include <opencv2/imgproc.hpp>
#include <stdexcept>

#include "core/image/opencv_view.hpp"

namespace stereofuse {
namespace {

using Values = cv::Mat_<double>;

/// Wang's index over every whole window; with both constants 0 and an even window it is the UQI.
double structural_similarity(const Values& a, const Values& b, const Values& window,
                             double for_means, double for_spreads) {
  const cv::Rect whole(0, 0, a.cols - window.rows + 1, a.rows - window.rows + 1);
  const auto local_mean = [&](cv::InputArray values) {
    Values mean;
    cv::sepFilter2D(values, mean, -1, window, window, {0, 0});
    return mean(whole);
  };
  const Values mean_a = local_mean(a);
  const Values mean_b = local_mean(b);
  const Values squares = local_mean(a.mul(a) + b.mul(b));
  const Values products = local_mean(a.mul(b));
  // Two flat or two black windows are alike, where the formula would divide nothing by nothing.
  const auto ratio = [](double above, double below) { return below < 1e-12 ? 1 : above / below; };
  double sum = 0;
  for (int y = 0; y < whole.height; ++y) {
    for (int x = 0; x < whole.width; ++x) {
      const double both = mean_a(y, x) * mean_b(y, x);
      const double each = square(mean_a(y, x)) + square(mean_b(y, x));
      sum += ratio(2 * both + for_means, each + for_means) *
             ratio(2 * (products(y, x) - both) + for_spreads, squares(y, x) - each + for_spreads);
    }
  }
  return sum / whole.area();
}

/// The root of the larger difference between slopes at right angles, upright or diagonal.
Values edge_strength(const Values& values) {
  const auto slope = [&](const cv::Matx33d& kernel) {
    Values response;
    cv::filter2D(values, response, -1, kernel * (1.0 / 16));
    return response;
  };
  const cv::Matx33d across(-3, 0, 3, -10, 0, 10, -3, 0, 3);
  const cv::Matx33d falling(-10, -3, 0, -3, 0, 3, 0, 3, 10);
  const cv::Matx33d rising(0, 3, 10, -3, 0, 3, -10, -3, 0);
  const cv::Mat upright = cv::abs(slope(across - across.t()));
  const cv::Mat diagonal = cv::abs(slope(falling - rising));
  cv::Mat strength;
  cv::max(upright, diagonal, strength);
  cv::sqrt(strength, strength);
  return strength;
}

double edge_similarity(const Values& a, const Values& b) {
  constexpr double steadying = 0.03;
  const Values first = edge_strength(a);
  const Values second = edge_strength(b);
  return cv::mean((2 * first.mul(second) + steadying) /
                  (first.mul(first) + second.mul(second) + steadying))[0];
}

SignalMetrics compare_channel(const Proxy& reference, const Proxy& sample, int channel) {
  const auto channel_of = [&](const Proxy& picture) {
    cv::Mat values;
    cv::extractChannel(as_mat(picture), values, channel);
    return Values(values);
  };
  const Values a = channel_of(reference);
  const Values b = channel_of(sample);
  constexpr int uqi_side = 8;
  return {square(255 * cv::norm(a, b)) / static_cast<double>(a.total()),
          structural_similarity(a, b, Values(uqi_side, 1, 1.0 / uqi_side), 0, 0),
          structural_similarity(a, b, cv::getGaussianKernel(min_compared_side, 1.5), square(0.01),
                                square(0.03)),
          edge_similarity(a, b)};
}

double degrees_between(Rgb a, Rgb b) {
  const cv::Vec3d first(a.r, a.g, a.b);
  const cv::Vec3d second(b.r, b.g, b.b);
  return std::atan2(cv::norm(first.cross(second)), first.dot(second)) * 180 / std::numbers::pi;
}

SignalMetrics mix(const SignalMetrics& from, const SignalMetrics& to, double fraction) {
  return {std::lerp(from.mse, to.mse, fraction), std::lerp(from.uqi, to.uqi, fraction),
          std::lerp(from.ssim, to.ssim, fraction), std::lerp(from.essim, to.essim, fraction)};
}

}  // namespace

double SignalMetrics::psnr() const {
  return 10 * std::log10(square(255.0) / mse);
}

SignalMetrics PictureMetrics::overall() const {
  return mix(mix(channels[0], channels[1], 0.5), channels[2], 1.0 / 3);
}

PictureMetrics mix(const PictureMetrics& from, const PictureMetrics& to, double fraction) {
  const auto between = [&](double first, double second) {
    return std::lerp(first, second, fraction);
  };
  return {{mix(from.channels[0], to.channels[0], fraction),
           mix(from.channels[1], to.channels[1], fraction),
           mix(from.channels[2], to.channels[2], fraction)},
          {between(from.colour.cie76, to.colour.cie76), between(from.colour.cie94, to.colour.cie94),
           between(from.colour.ciede2000, to.colour.ciede2000)},
          between(from.rgb_distance, to.rgb_distance),
          between(from.angular_error, to.angular_error)};
}

Comparison compare_pictures(const Proxy& reference, const Proxy& sample) {
  const Size size = reference.size();
  if (sample.size() != size || std::min(size.width, size.height) < min_compared_side) {
    throw std::invalid_argument("pictures are compared at one size, no smaller than SSIM's window");
  }
  Comparison result{.ciede2000 = Image<float>(size)};
  std::vector<PictureMetrics> rows(size.height);
  tbb::parallel_for(0, size.height, [&](int y) {
    PictureMetrics& row = rows[y];
    for (int x = 0; x < size.width; ++x) {
      const Rgb first = linear_from_srgb(reference(x, y));
      const Rgb second = linear_from_srgb(sample(x, y));
      const ColourDifferences apart =
          colour_differences(lab_from_linear(first), lab_from_linear(second));
      const Rgb step = reference(x, y) - sample(x, y);
      result.ciede2000(x, y) = static_cast<float>(apart.ciede2000);
      row.colour.cie76 += apart.cie76 / size.width;
      row.colour.cie94 += apart.cie94 / size.width;
      row.colour.ciede2000 += apart.ciede2000 / size.width;
      row.rgb_distance += 255.0 * std::sqrt(dot(step, step)) / size.width;
      row.angular_error += degrees_between(first, second) / size.width;
    }
  });
  for (int y = 0; y < size.height; ++y) {
    result.metrics = mix(result.metrics, rows[y], 1.0 / (y + 1));
  }
  for (int channel = 0; channel < 3; ++channel) {
    result.metrics.channels[channel] = compare_channel(reference, sample, channel);
  }
  return result;
}

Proxy heat_map(const Image<float>& ciede2000) {
  constexpr float white_at = 10;
  return ciede2000.map([](float difference) {
    return clamp_unit(Rgb::grey(3 * difference / white_at) - Rgb{0, 1, 2});
  });
}

}  // namespace stereofuse
