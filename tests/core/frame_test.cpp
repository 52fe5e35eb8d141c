#include "core/image/frame.hpp"

#include <gtest/gtest.h>

#include <cstdint>

#include "core/image/frame_pool.hpp"

namespace stereofuse {
namespace {

TEST(Frame, OddSizesRoundChromaUp) {
  const Frame frame({5, 3}, PixelFormat{});
  EXPECT_EQ(frame.plane_size(1), (Size{3, 2}));
  EXPECT_EQ(frame_bytes({5, 3}, PixelFormat{.depth = 10}), 2U * (15 + 2 * 6));
}

TEST(Frame, AWindowSharesSamplesAndOutlivesItsFrame) {
  Frame window;
  {
    const Frame frame({8, 8}, PixelFormat{.depth = 10});
    frame.plane(2).row<std::uint16_t>(1)[2] = 777;
    window = frame.window({4, 2, 4, 4});
  }
  EXPECT_EQ(window.plane(2).row<std::uint16_t>(0)[0], 777);
}

TEST(Frame, RefusesAWindowOutsideOrBetweenChromaSamples) {
  const Frame frame({8, 8}, PixelFormat{});
  EXPECT_THROW((void)frame.window({6, 0, 4, 4}), std::invalid_argument);
  EXPECT_THROW((void)frame.window({1, 0, 4, 4}), std::invalid_argument);
}

TEST(FramePool, StartsBlackAndReusesAFrameOnceItsLastHandleIsGone) {
  const FramePool pool({8, 8}, PixelFormat{.depth = 10});
  Frame window = pool.take().window({0, 0, 4, 4});
  EXPECT_EQ(window.plane(0).row<std::uint16_t>(3)[3], 64);
  EXPECT_EQ(window.plane(2).row<std::uint16_t>(1)[1], 512);
  const std::byte* samples = window.plane(0).data;
  const Frame other = pool.take();
  EXPECT_NE(other.plane(0).data, samples);
  window = {};
  EXPECT_EQ(pool.take().plane(0).data, samples);
}

}  // namespace
}  // namespace stereofuse
