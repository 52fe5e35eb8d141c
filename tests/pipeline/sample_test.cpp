#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "samples/scene/chimes.hpp"
#include "samples/scene/scene.hpp"

namespace stereofuse::sample {
namespace {

constexpr Size sample_size{640, 360};

/// Mean absolute difference in green over rows `top` to `bottom`, with `second` read `shift` pixels
/// further right.
double difference(const Frame& first, const Frame& second, int top, int bottom, int shift) {
  constexpr int margin = 40;
  double sum = 0;
  for (int y = top; y < bottom; ++y) {
    for (int x = margin; x < sample_size.width - margin; ++x) {
      sum += std::abs(first.plane(1).row<std::uint16_t>(y)[x] -
                      second.plane(1).row<std::uint16_t>(y)[x + shift]);
    }
  }
  return sum / 65535 / (bottom - top) / (sample_size.width - 2 * margin);
}

int best_shift(const Frame& first, const Frame& second, int top, int bottom) {
  int best = 0;
  for (int shift = -20; shift <= 20; ++shift) {
    if (difference(first, second, top, bottom, shift) <
        difference(first, second, top, bottom, best)) {
      best = shift;
    }
  }
  return best;
}

TEST(SampleScene, TheSkyLiesBehindTheScreenAndTheFlowersBeforeIt) {
  const Scene scene(sample_size);
  const Frame left = scene.render(Eye::left, 1);
  const Frame right = scene.render(Eye::right, 1);
  EXPECT_EQ(best_shift(left, right, 0, 20), 11);
  EXPECT_EQ(best_shift(left, right, 350, 360), -7);
}

TEST(SampleScene, MovesIsRepeatableAndNeverShowsItsEdge) {
  const Scene scene(sample_size);
  const Frame first = scene.render(Eye::left, 0);
  EXPECT_EQ(difference(first, Scene(sample_size).render(Eye::left, 0), 0, sample_size.height, 0),
            0);
  EXPECT_GT(difference(first, scene.render(Eye::left, 0.5), 0, sample_size.height, 0), 0.02);
  EXPECT_GT(difference(first, through_second_camera(first), 0, sample_size.height, 0), 0.04);
  for (int seconds = 0; seconds < 40; ++seconds) {
    const Frame frame = scene.render(seconds % 2 == 0 ? Eye::left : Eye::right, seconds);
    for (int y = 0; y < sample_size.height; ++y) {
      const auto* green = frame.plane(1).row<std::uint16_t>(y);
      ASSERT_GT(std::min(green[0], green[sample_size.width - 1]), 0) << seconds << " s, row " << y;
    }
  }
}

TEST(SampleChimes, AreHeardInEverySecondAndNeverClip) {
  for (int second = -2; second < 20; ++second) {
    float peak = 0;
    for (int i = 0; i < 8000; ++i) {
      peak = std::max(peak, std::abs(chimes(second + i / 8000.0)));
    }
    EXPECT_GT(peak, 0.1);
    EXPECT_LT(peak, 1);
  }
}

}  // namespace
}  // namespace stereofuse::sample
