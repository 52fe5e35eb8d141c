#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/statistics.hpp"
#include "fusion/features/surf/integral_image.hpp"
#include "fusion/features/surf/surf.hpp"

namespace stereofuse::surf {
namespace {

/// The Haar wavelets' responses, `radius` pixels to each side; nothing where they leave the
/// picture.
Point haar(const IntegralImage& integral, Point at, int radius) {
  const int x = static_cast<int>(at.x + 1);
  const int y = static_cast<int>(at.y + 1);
  if (x < radius || y < radius || x + radius > integral.size().width ||
      y + radius > integral.size().height) {
    return {};
  }
  const int whole = integral.sum(x - radius, y - radius, 2 * radius, 2 * radius);
  return point(2 * integral.sum(x, y - radius, radius, 2 * radius) - whole,
               2 * integral.sum(x - radius, y, 2 * radius, radius) - whole);
}

/// Gaussian weights for `Count` samples in a row, centred on their middle.
template <int Count>
std::array<float, Count> bell(float sigma) {
  std::array<float, Count> weights{};
  for (int i = 0; i < Count; ++i) {
    weights[i] = std::exp(-square((static_cast<float>(i) - (Count - 1) / 2.F) / sigma) / 2);
  }
  return weights;
}

/// The longest sum of responses within any sixth of a turn.
float main_direction(const IntegralImage& integral, const Blob& blob) {
  constexpr int radius = 6;
  constexpr int sectors = 72;
  static const auto weights = bell<2 * radius + 1>(2.5F);
  const int wavelet_radius = std::max(1, cvRound(2 * blob.scale));
  std::array<Point, sectors> sums{};
  for (int y = -radius; y <= radius; ++y) {
    for (int x = -radius; x <= radius; ++x) {
      if (x * x + y * y <= radius * radius) {
        const Point response =
            haar(integral, blob.centre + point(x, y) * blob.scale, wavelet_radius);
        Point& sum =
            sums[static_cast<int>(cv::fastAtan2(response.y, response.x)) * sectors / 360 % sectors];
        sum = sum + response * (weights[x + radius] * weights[y + radius]);
      }
    }
  }
  Point window = std::accumulate(sums.begin(), sums.begin() + sectors / 6, Point{});
  Point longest = window;
  for (int first = 0; first < sectors; ++first) {
    window = window - sums[first] + sums[(first + sectors / 6) % sectors];
    longest = squared_length(window) > squared_length(longest) ? window : longest;
  }
  return std::atan2(longest.y, longest.x);
}

}  // namespace

Feature describe(const IntegralImage& integral, const Blob& blob) {
  constexpr int samples = 20;
  constexpr int samples_in_a_cell = 5;
  // Wider than the paper's 3.3, which leaves the outer cells almost no say.
  static const auto weights = bell<samples>(6.6F);
  Feature feature{blob, main_direction(integral, blob)};
  const Point ahead{std::cos(feature.angle), std::sin(feature.angle)};
  const Point aside{-ahead.y, ahead.x};
  const int radius = std::max(1, cvRound(blob.scale));
  for (int y = 0; y < samples; ++y) {
    for (int x = 0; x < samples; ++x) {
      const Point away = (point(x, y) - Point{1, 1} * ((samples - 1) / 2.F)) * blob.scale;
      const Point response = haar(integral, blob.centre + ahead * away.x + aside * away.y, radius) *
                             (weights[x] * weights[y]);
      const float along = response.x * ahead.x + response.y * ahead.y;
      const float across = response.x * aside.x + response.y * aside.y;
      float* const cell =
          &feature.descriptor[4 * (y / samples_in_a_cell * 4 + x / samples_in_a_cell)];
      cell[0] += along;
      cell[1] += across;
      cell[2] += std::abs(along);
      cell[3] += std::abs(across);
    }
  }
  auto& values = feature.descriptor;
  const float length =
      std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 1e-12F));
  std::ranges::transform(values, values.begin(), [&](float value) { return value / length; });
  return feature;
}

std::vector<Feature> find_features(const GreyBytes& picture, int count) {
  const IntegralImage integral(picture);
  const std::vector<Blob> blobs = find_blobs(integral, count);
  std::vector<Feature> features(blobs.size());
  tbb::parallel_for(std::size_t{0}, blobs.size(),
                    [&](std::size_t i) { features[i] = describe(integral, blobs[i]); });
  return features;
}

}  // namespace stereofuse::surf
