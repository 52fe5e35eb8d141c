#include <gtest/gtest.h>

#include "core/lab.hpp"
#include "core/proxy.hpp"
#include "core/sample_coding.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/vector_targets.hpp"

namespace stereofuse {
namespace {

TEST(Ciede2000, AgreesWithSharmaWuAndDalal) {
  // From their published table: the blue rotation, both sides of the hue wrap, a grey, large steps.
  EXPECT_NEAR(ciede2000({50, 2.6772F, -79.7751F}, {50, 0, -82.7485F}), 2.0425, 1e-4);
  EXPECT_NEAR(ciede2000({50, 0, 0}, {50, -1, 2}), 2.3669, 1e-4);
  EXPECT_NEAR(ciede2000({50, 2.49F, -0.001F}, {50, -2.49F, 0.0009F}), 7.1792, 1e-4);
  EXPECT_NEAR(ciede2000({50, 2.49F, -0.001F}, {50, -2.49F, 0.0011F}), 7.2195, 1e-4);
  EXPECT_NEAR(ciede2000({50, 2.5F, 0}, {73, 25, -18}), 27.1492, 1e-4);
  EXPECT_NEAR(ciede2000({2.0776F, 0.0795F, -1.135F}, {0.9033F, -0.0636F, -0.5514F}), 0.9082, 1e-4);
}

TEST(Lab, KnowsRedAndComesBack) {
  const Lab red = lab_from_srgb({1, 0, 0});
  EXPECT_NEAR(red.l, 53.24, 0.01);
  EXPECT_NEAR(red.a, 80.09, 0.01);
  EXPECT_NEAR(red.b, 67.20, 0.01);
  for (const Rgb colour : {Rgb{0.01F, 0.02F, 0.03F}, Rgb{0.9F, 0.4F, 0.1F}, Rgb::grey(1)}) {
    const Rgb miss = srgb_from_lab(lab_from_srgb(colour)) - colour;
    EXPECT_LT(dot(miss, miss), 1e-8);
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
  const auto ramp = [](Point place) {
    return Rgb{0.5F + 0.4F * place.x, 0.5F - 0.3F * place.y, 0.3F};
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
