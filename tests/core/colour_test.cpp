#include <gtest/gtest.h>

#include "core/colour/colour_differences.hpp"
#include "core/colour/lab.hpp"
#include "core/image/proxy.hpp"
#include "core/image/sample_coding.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/vector_targets.hpp"

namespace stereofuse {
namespace {

TEST(Ciede2000, AgreesWithSharmaWuAndDalal) {
  struct Pair {
    Lab first;
    Lab second;
    double difference;
  };
  // The 34 pairs published with "The CIEDE2000 color-difference formula: implementation notes,
  // supplementary test data, and mathematical observations" (2005).
  const std::vector<Pair> pairs{
      {{50, 2.6772F, -79.7751F}, {50, 0, -82.7485F}, 2.0425},
      {{50, 3.1571F, -77.2803F}, {50, 0, -82.7485F}, 2.8615},
      {{50, 2.8361F, -74.02F}, {50, 0, -82.7485F}, 3.4412},
      {{50, -1.3802F, -84.2814F}, {50, 0, -82.7485F}, 1.0000},
      {{50, -1.1848F, -84.8006F}, {50, 0, -82.7485F}, 1.0000},
      {{50, -0.9009F, -85.5211F}, {50, 0, -82.7485F}, 1.0000},
      {{50, 0, 0}, {50, -1, 2}, 2.3669},
      {{50, -1, 2}, {50, 0, 0}, 2.3669},
      {{50, 2.49F, -0.001F}, {50, -2.49F, 0.0009F}, 7.1792},
      {{50, 2.49F, -0.001F}, {50, -2.49F, 0.001F}, 7.1792},
      {{50, 2.49F, -0.001F}, {50, -2.49F, 0.0011F}, 7.2195},
      {{50, 2.49F, -0.001F}, {50, -2.49F, 0.0012F}, 7.2195},
      {{50, -0.001F, 2.49F}, {50, 0.0009F, -2.49F}, 4.8045},
      {{50, -0.001F, 2.49F}, {50, 0.001F, -2.49F}, 4.8045},
      {{50, -0.001F, 2.49F}, {50, 0.0011F, -2.49F}, 4.7461},
      {{50, 2.5F, 0}, {50, 0, -2.5F}, 4.3065},
      {{50, 2.5F, 0}, {73, 25, -18}, 27.1492},
      {{50, 2.5F, 0}, {61, -5, 29}, 22.8977},
      {{50, 2.5F, 0}, {56, -27, -3}, 31.9030},
      {{50, 2.5F, 0}, {58, 24, 15}, 19.4535},
      {{50, 2.5F, 0}, {50, 3.1736F, 0.5854F}, 1.0000},
      {{50, 2.5F, 0}, {50, 3.2972F, 0}, 1.0000},
      {{50, 2.5F, 0}, {50, 1.8634F, 0.5757F}, 1.0000},
      {{50, 2.5F, 0}, {50, 3.2592F, 0.335F}, 1.0000},
      {{60.2574F, -34.0099F, 36.2677F}, {60.4626F, -34.1751F, 39.4387F}, 1.2644},
      {{63.0109F, -31.0961F, -5.8663F}, {62.8187F, -29.7946F, -4.0864F}, 1.2630},
      {{61.2901F, 3.7196F, -5.3901F}, {61.4292F, 2.248F, -4.962F}, 1.8731},
      {{35.0831F, -44.1164F, 3.7933F}, {35.0232F, -40.0716F, 1.5901F}, 1.8645},
      {{22.7233F, 20.0904F, -46.694F}, {23.0331F, 14.973F, -42.5619F}, 2.0373},
      {{36.4612F, 47.858F, 18.3852F}, {36.2715F, 50.5065F, 21.2231F}, 1.4146},
      {{90.8027F, -2.0831F, 1.441F}, {91.1528F, -1.6435F, 0.0447F}, 1.4441},
      {{90.9257F, -0.5406F, -0.9208F}, {88.6381F, -0.8985F, -0.7239F}, 1.5381},
      {{6.7747F, -0.2908F, -2.4247F}, {5.8714F, -0.0985F, -2.2286F}, 0.6377},
      {{2.0776F, 0.0795F, -1.135F}, {0.9033F, -0.0636F, -0.5514F}, 0.9082}};
  for (const auto& [first, second, difference] : pairs) {
    EXPECT_NEAR(ciede2000(first, second), difference, 1e-4);
    EXPECT_NEAR(ciede2000(second, first), difference, 1e-4);
  }
}

TEST(ColourDifferences, Cie94ForgivesChromaMoreThanHue) {
  const Lab reference{50, 40, 0};
  EXPECT_NEAR(colour_differences(reference, {53, 44, 0}).cie76, 5, 1e-6);
  EXPECT_NEAR(colour_differences(reference, {50, 54, 0}).cie94, 14 / 2.8, 1e-6);
  EXPECT_NEAR(colour_differences(reference, {50, -40, 0}).cie94, 80 / 1.6, 1e-6);
}

TEST(Lab, KnowsRedAndComesBack) {
  const Lab red = lab_from_srgb({1, 0, 0});
  EXPECT_NEAR(red.l, 53.24, 0.01);
  EXPECT_NEAR(red.a, 80.09, 0.01);
  EXPECT_NEAR(red.b, 67.20, 0.01);
  for (const Rgb colour : {Rgb{0.01F, 0.02F, 0.03F}, Rgb{0.9F, 0.4F, 0.1F}, Rgb::grey(1)}) {
    const Rgb residual = srgb_from_lab(lab_from_srgb(colour)) - colour;
    EXPECT_LT(dot(residual, residual), 1e-8);
  }
}

TEST(SampleCoding, GivesTheCodesOfColourBars) {
  const Rgb red709 = SampleCoding(PixelFormat{}).codes({1, 0, 0});
  EXPECT_NEAR(red709[0], 63, 0.5);
  EXPECT_NEAR(red709[1], 102, 0.5);
  EXPECT_NEAR(red709[2], 240, 0.01);
  const SampleCoding ten_bit_601(PixelFormat{.depth = 10, .matrix = Matrix::bt601});
  const Rgb blue = ten_bit_601.colour({163.9F, 960, 439.1F});
  EXPECT_NEAR(blue.r, 0, 1e-3);
  EXPECT_NEAR(blue.g, 0, 1e-3);
  EXPECT_NEAR(blue.b, 1, 1e-3);
}

TEST(Proxy, KeepsARampInPlaceAtAnySizeAndFormat) {
  const auto ramp = [](Point position) {
    return Rgb{0.5F + 0.4F * position.x, 0.5F - 0.3F * position.y, 0.3F};
  };
  test::on_each_vector_target([&] {
    for (const PixelFormat& format :
         {PixelFormat{}, PixelFormat{.depth = 10, .subsampling = Subsampling::s422},
          PixelFormat::srgb(16)}) {
      const Frame frame = test::paint_frame({203, 101}, format, ramp);
      const Proxy proxy = make_proxy(frame, {37, 19});
      EXPECT_LT(test::mean_difference(proxy, test::paint_proxy({37, 19}, ramp)), 0.15);
      EXPECT_NEAR(make_grey_proxy(frame, {37, 19})(30, 4), luma(proxy(30, 4)), 0.002);
    }
  });
}

}  // namespace
}  // namespace stereofuse
