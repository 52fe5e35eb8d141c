#include "fusion/retime/interpolate_frames.hpp"

#include <gtest/gtest.h>

#include "tests/support/painted_frames.hpp"
#include "tests/support/vector_targets.hpp"

namespace stereofuse::test {
namespace {

constexpr Size panned_size{322, 182};

Frame panned(float frames, const PixelFormat& format = {}, int seed = 0) {
  return paint_frame(panned_size, format,
                     [&](Point at) { return mottle(at + Point{0.04F, 0.015F} * frames, seed); });
}

double frame_difference(const Frame& first, const Frame& second) {
  return mean_difference(make_proxy(first, panned_size), make_proxy(second, panned_size));
}

TEST(InterpolateFrames, GivesTheMomentBetween) {
  for (const PixelFormat& format : {PixelFormat{}, PixelFormat::srgb(16)}) {
    for (const float phase : {0.25F, 0.5F, 0.8F}) {
      const Frame wanted = panned(phase, format);
      const Frame before = panned(0, format);
      const Frame after = panned(1, format);
      const double nearest = frame_difference(phase < 0.5F ? before : after, wanted);
      on_each_vector_target([&] {
        const Frame between(panned_size, format);
        ASSERT_TRUE(interpolate_frames(before, after, phase, between));
        EXPECT_LT(frame_difference(between, wanted), nearest / 3) << phase;
      });
    }
  }
}

TEST(InterpolateFrames, LeavesAStillSceneAndACutToTheNearestFrame) {
  const Frame between(panned_size, {});
  EXPECT_FALSE(interpolate_frames(panned(0), panned(0), 0.5F, between));
  EXPECT_FALSE(interpolate_frames(panned(0), panned(0, {}, 1), 0.5F, between));
}

}  // namespace
}  // namespace stereofuse::test
