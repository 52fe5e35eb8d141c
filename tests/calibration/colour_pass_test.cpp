#include "calibration/correction/colour_pass.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "calibration/lut/lut3d.hpp"
#include "tests/calibration/plain_twin.hpp"
#include "tests/support/planted_cameras.hpp"
#include "tests/support/vector_targets.hpp"

namespace stereofuse {
namespace {

/// A video's S-curve after crosstalk, which overshoots white.
ColourMap film_look(int size) {
  return {Lut3d::sampling(size,
                          [](Rgb colour) {
                            return each_channel(test::other_sensor(colour, {}), [](float value) {
                              return 1.05F * value * value * (3 - 2 * value);
                            });
                          }),
          size};
}

ColourMap power(float exponent) {
  return {[=](Rgb colour) {
    return each_channel(colour, [=](float value) { return std::pow(value, exponent); });
  }};
}

/// Smooth parts, fine detail, a hard edge, and colours beyond the cube.
Rgb trying_picture(Point position) {
  if (std::abs(position.x + position.y) < 0.1F) {
    return Rgb::grey(position.x > 0 ? 1 : 0);
  }
  return position.y < 0 ? test::mottle(position * 0.05F)
                        : test::mottle(position * 2) * 1.3F - Rgb::grey(0.15F);
}

float worst_residual(const std::vector<ColourMap>& chain, const PixelFormat& format,
                     Fidelity fidelity) {
  const Frame source = test::paint_frame({251, 61}, format, trying_picture);
  const ColourMap exact = chained(chain);
  const ColourPass pass(chain, format, fidelity);
  float worst = 0;
  test::on_each_vector_target([&] {
    const Frame result(source.size(), format);
    pass.apply(source, result);
    const auto twin = [&](Rgb colour, Point) { return clamp_unit(exact(clamp_unit(colour))); };
    worst = std::max(worst, test::worst_residual(twin, source, result));
  });
  return worst;
}

TEST(ColourPass, ATableMatchesThePlainTwinInEveryFormat) {
  for (const int depth : {8, 10, 16}) {
    for (const PixelFormat& format :
         {PixelFormat{.depth = depth}, PixelFormat::srgb(depth),
          PixelFormat{.depth = depth, .subsampling = Subsampling::s422, .range = Range::full}}) {
      // Dithering accounts for one code; one reading for a smooth block, for 0.1% of the range.
      const float bound =
          1.3F +
          (format.matrix == Matrix::rgb ? 0 : 0.001F * static_cast<float>(format.max_code()));
      EXPECT_LT(worst_residual({film_look(33)}, format, Fidelity::visual), bound) << depth;
    }
  }
}

TEST(ColourPass, KeepsASingleTableAtItsOwnSize) {
  for (const int size : {2, 17, 64}) {
    EXPECT_EQ(ColourPass({film_look(size)}, {}, Fidelity::numerical).table_size(), size);
  }
}

TEST(ColourPass, MergesAChainThatATableCanHold) {
  const std::vector chain{power(1.2F), film_look(33), power(1.1F)};
  EXPECT_TRUE(ColourPass(chain, {}, Fidelity::visual).table_size());
  EXPECT_LT(worst_residual(chain, {}, Fidelity::visual), 1.6);
}

TEST(ColourPass, WorksOutEachPixelWhereNoTableIsTrue) {
  const ColourMap step{[](Rgb colour) { return Rgb::grey(luma(colour) > 0.4321F ? 1 : 0); }};
  const PixelFormat deep = PixelFormat::srgb(16);
  for (const ColourMap& map : {power(0.3F), step}) {
    EXPECT_FALSE(ColourPass({map}, deep, Fidelity::visual).table_size());
    EXPECT_LT(worst_residual({map}, deep, Fidelity::visual), 1.1);
  }
}

TEST(ColourPass, ABlackAndWhiteLookLeavesNoColourEvenBeyondTheCube) {
  const Frame frame = test::paint_frame({64, 32}, {}, trying_picture);
  ColourPass({{[](Rgb colour) { return Rgb::grey(luma(colour)); }}}, {}, Fidelity::visual)
      .apply(frame, frame);
  for (int y = 0; y < 16; ++y) {
    for (int x = 0; x < 32; ++x) {
      ASSERT_NEAR(test::code_at(frame, 1, x, y), 128, 1);
      ASSERT_NEAR(test::code_at(frame, 2, x, y), 128, 1);
    }
  }
}

}  // namespace
}  // namespace stereofuse
