#include "core/image/frame_conversion.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>

namespace stereofuse {
namespace {

int sample(const Frame& frame, int plane, int x, int y) {
  return frame.format().depth > 8 ? frame.plane(plane).row<std::uint16_t>(y)[x]
                                  : frame.plane(plane).row<std::uint8_t>(y)[x];
}

template <typename Visitor>
void for_each_sample(const Frame& frame, const Visitor& visit) {
  for (int p = 0; p < 3; ++p) {
    for (int y = 0; y < frame.plane_size(p).height; ++y) {
      for (int x = 0; x < frame.plane_size(p).width; ++x) {
        visit(p, x, y);
      }
    }
  }
}

template <typename Painter>
Frame painted(Size size, const PixelFormat& format, const Painter& paint) {
  Frame frame(size, format);
  for_each_sample(frame, [&](int p, int x, int y) {
    if (format.depth > 8) {
      frame.plane(p).row<std::uint16_t>(y)[x] = static_cast<std::uint16_t>(paint(p, x, y));
    } else {
      frame.plane(p).row<std::uint8_t>(y)[x] = static_cast<std::uint8_t>(paint(p, x, y));
    }
  });
  return frame;
}

Frame flat(const PixelFormat& format, std::array<int, 3> codes, Size size = {16, 16}) {
  return painted(size, format, [&](int p, int, int) { return codes[p]; });
}

std::array<int, 3> first_pixel(const Frame& frame) {
  return {sample(frame, 0, 0, 0), sample(frame, 1, 0, 0), sample(frame, 2, 0, 0)};
}

int texture(int plane, int x, int y) {
  return 30 + (x * 37 + y * 101 + plane * 59) % 190;
}

TEST(FrameConversion, GivesTheStandardsCodesForRed) {
  const Frame red = flat(PixelFormat::srgb(8), {255, 0, 0});
  EXPECT_EQ(first_pixel(converted(red, {})), (std::array{63, 102, 240}));
  EXPECT_EQ(first_pixel(converted(red, {.matrix = Matrix::bt601})), (std::array{81, 90, 240}));
  EXPECT_EQ(first_pixel(converted(red, {.depth = 10})), (std::array{250, 409, 960}));
}

TEST(FrameConversion, WidensAndNarrowsRgbExactly) {
  const Frame source = painted({256, 3}, PixelFormat::srgb(8), [](int, int x, int) { return x; });
  const Frame wide = converted(source, PixelFormat::srgb(16));
  const Frame narrow = converted(wide, PixelFormat::srgb(8));
  for_each_sample(source, [&](int p, int x, int y) {
    ASSERT_EQ(sample(wide, p, x, y), x * 257);
    ASSERT_EQ(sample(narrow, p, x, y), x);
  });
}

TEST(FrameConversion, SharesSamplesWhereOnlyIdleTagsDiffer) {
  const Frame source = flat({}, {100, 110, 120});
  const PixelFormat format{.transfer = Transfer::srgb, .primaries = Primaries::unspecified};
  const Frame result = converted(source, format);
  EXPECT_EQ(result.plane(0).data, source.plane(0).data);
  EXPECT_EQ(result.format(), format);
}

TEST(FrameConversion, KeepsLumaAtOddSizes) {
  for (const Size size : {Size{1, 1}, Size{3, 2}, Size{33, 17}, Size{1243, 375}}) {
    const Frame source = painted(size, {.subsampling = Subsampling::s444}, texture);
    const Frame result = converted(converted(source, {}), source.format());
    for_each_sample(result, [&](int p, int x, int y) {
      ASSERT_TRUE(p > 0 || sample(result, p, x, y) == texture(p, x, y)) << x << ", " << y;
    });
  }
}

TEST(FrameConversion, ResizesOddSizesWithoutShift) {
  const Frame ramp = painted({101, 51}, {.depth = 16}, [](int p, int x, int y) {
    return p == 0 ? 8000 + 200 * x + 300 * y : 32768;
  });
  const Frame result({33, 21}, ramp.format());
  convert_frame(ramp, result);
  const double x = 28.5 * 101 / 33 - 0.5;
  const double y = 17.5 * 51 / 21 - 0.5;
  EXPECT_NEAR(sample(result, 0, 28, 17), 8000 + 200 * x + 300 * y, 10);
}

TEST(FrameConversion, DrawsInAnUnalignedWindowAndNowhereElse) {
  const Frame source = painted({2600, 90}, {.matrix = Matrix::bt601}, texture);
  const Frame alone({1280, 40}, PixelFormat{});
  convert_frame(source.window({6, 2, 2560, 80}), alone);
  const Frame canvas = flat({}, {7, 7, 7}, {1400, 50});
  convert_frame(source.window({6, 2, 2560, 80}), canvas.window({50, 4, 1280, 40}));
  for_each_sample(canvas, [&](int p, int x, int y) {
    const int u = x - (p == 0 ? 50 : 25);
    const int v = y - (p == 0 ? 4 : 2);
    const Size size = alone.plane_size(p);
    const bool inside = u >= 0 && v >= 0 && u < size.width && v < size.height;
    ASSERT_EQ(sample(canvas, p, x, y), inside ? sample(alone, p, u, v) : 7);
  });
}

TEST(FrameConversion, DithersALossOfDepth) {
  const Frame result = converted(flat({.depth = 10}, {401, 512, 512}, {64, 64}), {});
  double sum = 0;
  for_each_sample(result,
                  [&](int p, int x, int y) { sum += p == 0 ? sample(result, p, x, y) : 0; });
  EXPECT_NEAR(sum / (64 * 64), 100.25, 0.02);
}

TEST(FrameConversion, ConvertsPrimaries) {
  PixelFormat p3 = PixelFormat::srgb(8);
  p3.primaries = Primaries::display_p3;
  EXPECT_EQ(first_pixel(converted(flat(PixelFormat::srgb(8), {255, 0, 0}), p3)),
            (std::array{234, 51, 35}));
}

PixelFormat hdr(Transfer transfer) {
  return {
      .depth = 10, .matrix = Matrix::bt2020, .transfer = transfer, .primaries = Primaries::bt2020};
}

TEST(ToneMapping, PutsSdrWhiteAtReferenceWhite) {
  const Frame white = flat({}, {235, 128, 128});
  EXPECT_NEAR(first_pixel(converted(white, hdr(Transfer::pq)))[0], 64 + 0.58 * 876, 1.5);
  EXPECT_NEAR(first_pixel(converted(white, hdr(Transfer::hlg)))[0], 64 + 0.75 * 876, 1.5);
}

TEST(ToneMapping, ReturnsMidtonesAsTheyWentIn) {
  const std::array colour{170, 110, 70};
  for (const Transfer transfer : {Transfer::pq, Transfer::hlg}) {
    const Frame lifted = converted(flat(PixelFormat::srgb(8), colour), hdr(transfer));
    const std::array back = first_pixel(converted(lifted, PixelFormat::srgb(8)));
    for (int c = 0; c < 3; ++c) {
      EXPECT_NEAR(back[c], colour[c], 1);
    }
  }
}

TEST(ToneMapping, RollsHighlightsOffInsteadOfClipping) {
  const Frame ramp = painted({878, 2}, hdr(Transfer::hlg), [](int p, int x, int) {
    return p == 0 ? std::min(64 + x, 940) : 512;
  });
  const Frame result = converted(ramp, {.depth = 16});
  EXPECT_EQ(sample(result, 0, 0, 0), 16 * 256);
  EXPECT_NEAR(sample(result, 0, 876, 0), 235 * 256, 16);
  for (int x = 20; x < 870; x += 10) {
    ASSERT_GT(sample(result, 0, x, 0), sample(result, 0, x - 10, 0)) << x;
  }
}

}  // namespace
}  // namespace stereofuse
