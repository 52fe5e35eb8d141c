#include "fusion/metrics/picture_metrics.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace stereofuse {
namespace {

template <typename Code>
Proxy picture_of(Code code) {
  Proxy picture({48, 40});
  for (int i = 0; i < 48 * 40 * 3; ++i) {
    picture.pixels()[i / 3][i % 3] = static_cast<float>(code(i / 3 % 48, i / 3 / 48, i % 3)) / 255;
  }
  return picture;
}

int busy(int x, int y, int c) {
  return (x * x * (c + 1) + 7 * y * x + 31 * y) % 256;
}

TEST(Metrics, PsnrAndSsimAgreeWithScikitImage) {
  // Version 0.19.3, with gaussian_weights and without use_sample_covariance.
  const PictureMetrics metrics =
      compare_pictures(picture_of(busy), picture_of([](int x, int y, int c) {
                         return busy(x, y, c) * 3 / 4 + (x * 13 + y * 29 + c * 7) % 41;
                       }))
          .metrics;
  EXPECT_NEAR(metrics.overall().psnr(), 20.003166, 1e-4);
  EXPECT_NEAR(metrics.overall().ssim, 0.938324, 1e-5);
  EXPECT_NEAR(metrics.channels[0].ssim, 0.934787, 1e-5);
}

TEST(Metrics, HalvingAPictureHasKnownFigures) {
  const auto even = [](int x, int y, int c) { return busy(x, y, c) / 2 * 2; };
  const PictureMetrics metrics =
      compare_pictures(picture_of(even),
                       picture_of([&](int x, int y, int c) { return even(x, y, c) / 2; }))
          .metrics;
  EXPECT_NEAR(metrics.overall().uqi, 0.8 * 0.8, 1e-6);
  // Edge strength is a root, so it falls by the root of two; the constant lifts the ratio a little.
  EXPECT_NEAR(metrics.overall().essim, 2 * std::sqrt(0.5) / 1.5, 0.006);
}

TEST(Metrics, FlatColoursGiveTheirOwnDifferences) {
  const Comparison found = compare_pictures(Proxy({11, 11}, {1, 0, 0}), Proxy({11, 11}, {1, 1, 0}));
  EXPECT_NEAR(found.metrics.angular_error, 45, 1e-4);
  EXPECT_NEAR(found.metrics.rgb_distance, 255, 1e-3);
  EXPECT_NEAR(found.metrics.colour.cie76, 114.0, 0.1);
  EXPECT_NEAR(found.metrics.colour.ciede2000, found.ciede2000(3, 3), 1e-4);
  EXPECT_TRUE(std::isinf(found.metrics.channels[0].psnr()));
  EXPECT_NEAR(found.metrics.channels[2].uqi, 1, 1e-9);
  EXPECT_EQ(heat_map(found.ciede2000)(0, 0), Rgb::grey(1));
}

}  // namespace
}  // namespace stereofuse
