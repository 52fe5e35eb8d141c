#include "calibration/demosaic/demosaic.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/painted_frames.hpp"
#include "tests/support/vector_targets.hpp"

namespace stereofuse {
namespace {

using enum DemosaicMethod;

constexpr std::array patterns{BayerPattern::rggb, BayerPattern::bggr, BayerPattern::grbg,
                              BayerPattern::gbrg};
constexpr std::array full_size_methods{residual, bilinear, malvar, vng, ppg, ahd, adaptive};

Image<float> mosaic_of(const Proxy& picture, BayerPattern pattern) {
  Image<float> mosaic(picture.size());
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) {
      mosaic(x, y) = picture(x, y)[channel_at(pattern, x, y)];
    }
  }
  return mosaic;
}

struct Residuals {
  double decibels = 0;
  float worst = 0;
};

Residuals residuals_of(const Proxy& picture, const Proxy& truth, int border) {
  Residuals residuals;
  double sum = 0;
  double count = 0;
  for (int y = border; y < truth.height() - border; ++y) {
    for (int x = border; x < truth.width() - border; ++x, count += 3) {
      const Rgb residual = picture(x, y) - truth(x, y);
      sum += dot(residual, residual);
      residuals.worst = std::max({residuals.worst, residual.max(), -residual.min()});
    }
  }
  residuals.decibels = -10 * std::log10(sum / count);
  return residuals;
}

/// Fine bars and rings, alike in all channels, over broad colours.
Proxy detailed_picture() {
  return test::paint_proxy({261, 131}, [](Point position) {
    const float bars =
        position.x < 0 ? std::sin(position.x * 200) : std::sin(squared_length(position) * 30);
    return test::mottle(position * 0.15F) * (0.75F + 0.25F * std::tanh(2 * bars));
  });
}

TEST(Demosaic, ThePatternsNameTheirFirstSamples) {
  EXPECT_EQ(channel_at(BayerPattern::rggb, 0, 0), 0);
  EXPECT_EQ(channel_at(BayerPattern::bggr, 0, 0), 2);
  EXPECT_EQ(channel_at(BayerPattern::grbg, 1, 0), 0);
  EXPECT_EQ(channel_at(BayerPattern::gbrg, 1, 0), 2);
}

TEST(Demosaic, EveryMethodRestoresARampInEveryPhaseAcrossTiles) {
  const Proxy ramp = test::paint_proxy({301, 151}, [](Point position) {
    return Rgb{0.7F + 0.2F * position.x, 0.4F + 0.1F * position.y,
               0.2F - 0.05F * (position.x + position.y)};
  });
  for (const BayerPattern pattern : patterns) {
    for (const DemosaicMethod method : full_size_methods) {
      const Proxy picture = demosaic(mosaic_of(ramp, pattern), {pattern, method});
      EXPECT_LT(residuals_of(picture, ramp, 0).worst, 0.004) << static_cast<int>(method);
    }
  }
}

TEST(Demosaic, AFlatColourSurvivesAtAnySize) {
  const Rgb colour{0.8F, 0.3F, -0.005F};
  for (const Size size : {Size{2, 2}, Size{3, 7}, Size{216, 104}}) {
    for (const BayerPattern pattern : patterns) {
      const Image<float> mosaic = mosaic_of(Proxy(size, colour), pattern);
      EXPECT_LT(residuals_of(demosaic(mosaic, {pattern}), Proxy(size, colour), 0).worst, 1e-4);
      const Proxy small = demosaic(mosaic, {pattern, half});
      ASSERT_EQ(small.size(), (Size{size.width / 2, size.height / 2}));
      EXPECT_EQ(small(0, 0), colour);
    }
  }
}

TEST(Demosaic, EachBeatsBilinearAndTheDefaultBeatsThemAllOnEveryTarget) {
  const Proxy truth = detailed_picture();
  const Image<float> mosaic = mosaic_of(truth, BayerPattern::grbg);
  test::on_each_vector_target([&] {
    const auto quality = [&](DemosaicMethod method) {
      return residuals_of(
                 demosaic(mosaic, {BayerPattern::grbg, method, MosaicEncoding::perceptual}), truth,
                 4)
          .decibels;
    };
    const double worst = quality(bilinear);
    const double best = quality(residual);
    for (const DemosaicMethod method : {malvar, vng, ppg, ahd, adaptive}) {
      EXPECT_GT(quality(method), worst + 1.5) << static_cast<int>(method);
      EXPECT_GT(best, quality(method) + 2) << static_cast<int>(method);
    }
  });
}

TEST(Demosaic, TilesLeaveNoSeam) {
  const Proxy truth = detailed_picture();
  const Image<float> mosaic = mosaic_of(truth, BayerPattern::rggb);
  // The same samples further in fall on other tiles.
  Image<float> moved({mosaic.width() + 50, mosaic.height() + 30});
  for (int i = 0; i < mosaic.size().area(); ++i) {
    moved(i % mosaic.width() + 50, i / mosaic.width() + 30) = mosaic.pixels()[i];
  }
  const Proxy other = demosaic(moved, {});
  Proxy moved_back(mosaic.size());
  for (int i = 0; i < mosaic.size().area(); ++i) {
    moved_back.pixels()[i] = other(i % mosaic.width() + 50, i / mosaic.width() + 30);
  }
  EXPECT_LT(residuals_of(demosaic(mosaic, {}), moved_back, 22).worst, 1e-4);
}

}  // namespace
}  // namespace stereofuse
