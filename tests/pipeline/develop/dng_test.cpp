#include <gmock/gmock.h>

#include <bit>
#include <cmath>

#include "calibration/chart/chromaticity.hpp"
#include "core/image/proxy.hpp"
#include "pipeline/io/raw/developer.hpp"
#include "pipeline/io/raw/dng_colour.hpp"
#include "tests/support/picture_bytes.hpp"
#include "tests/support/planted_dng.hpp"
#include "tests/support/test_card.hpp"
#include "video/raw/raw_file.hpp"

namespace stereofuse::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr Rgb dark_brown{0.06F, 0.03F, 0.01F};

TiffField longs(const std::vector<std::uint32_t>& values) {
  return TiffField::of_numbers(TiffType::unsigned_long, values);
}

TiffField signed_ratios(const std::vector<double>& values) {
  std::vector<std::uint32_t> terms;
  for (const double value : values) {
    terms.insert(terms.end(), {static_cast<std::uint32_t>(std::lround(value * 1000)), 1000});
  }
  return TiffField::of_numbers(TiffType::signed_rational, terms);
}

TiffField opcode_list(std::uint32_t opcode, const std::string& parameters) {
  return TiffField::of_text(
      encoded(1, 4) + encoded(opcode, 4) + encoded(0x01030000, 4) + encoded(0, 4) +
          encoded(static_cast<std::uint32_t>(parameters.size()), 4) + parameters,
      TiffType::undefined);
}

class Dng : public CardTest {
 protected:
  Image<Rgb> developed() {
    Developed result = develop_picture(save("a.dng", dng.bytes()), settings);
    warnings = result.picture.provenance.warnings;
    const Frame& frame = result.picture.first.frame;
    return make_proxy(frame, frame.size());
  }

  static void expect_everywhere(const Image<Rgb>& picture, Rgb colour, float tolerance = 0.002F) {
    for (const int y : {4, picture.height() - 5}) {
      for (const int x : {4, picture.width() - 5}) {
        EXPECT_LT(std::max((picture(x, y) - colour).max(), (colour - picture(x, y)).max()),
                  tolerance)
            << x << ',' << y;
      }
    }
  }

  PlantedDng dng{[](int, int) { return dark_brown; }};
  DevelopSettings settings{.curve = GammaCurve{}};
  std::vector<std::string> warnings;
};

TEST_F(Dng, CodesGoThroughItsLinearizationTable) {
  dng.scene = [](int x, int y) { return Rgb::grey(static_cast<float>(x + y) / 200); };
  const Image<std::uint16_t> stored = RawFile(save("plain.dng", dng.bytes())).unpack().mosaic;
  ASSERT_GT(stored(95, 62), stored(1, 0) + 5000);
  std::vector<std::uint32_t> halves(16001);
  std::ranges::generate(halves, [code = 0U]() mutable { return code++ / 2; });
  dng.tags[50712] = TiffField::of_numbers(TiffType::unsigned_short, halves);
  const Image<std::uint16_t> read = RawFile(save("table.dng", dng.bytes())).unpack().mosaic;
  EXPECT_TRUE(std::ranges::equal(read.pixels(), stored.pixels(), {}, {},
                                 [](std::uint16_t code) { return code / 2; }));
}

TEST_F(Dng, BlackLevelsCountFromTheActiveAreaAndFollowRowsAndColumns) {
  // From (1, 1) on, the filters and the levels are those of the square's opposite corner.
  dng.tags[50829] = longs({1, 1, 63, 95});
  dng.tags[33422] = {TiffType::byte, {2, 1, 1, 0}};
  dng.tags[50714] = longs({620, 580, 540, 500});
  std::vector<double> by_row(62);
  std::vector<double> by_column(94);
  std::ranges::generate(by_row, [y = 0]() mutable { return -3 * ++y; });
  std::ranges::generate(by_column, [x = 0]() mutable { return -2 * ++x; });
  dng.tags[50715] = signed_ratios(by_column);
  dng.tags[50716] = signed_ratios(by_row);
  dng.extra_black = [](int x, int y) { return -2 * x - 3 * y; };
  const Image<Rgb> picture = developed();
  EXPECT_EQ(picture.size(), (Size{94, 62}));
  expect_everywhere(picture, dark_brown);
}

TEST_F(Dng, AGainMapUndoesShading) {
  dng.scene = [](int x, int) {
    return dark_brown * (4 / (1 + 2 * (static_cast<float>(x) + 0.5F) / 96));
  };
  std::string map;
  for (const int value : {0, 0, 64, 96, 0, 1, 1, 1, 1, 2}) {
    map += encoded(value, 4);
  }
  for (const double value : {1, 1, 0, 0}) {
    map += encoded(static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(value) >> 32), 4) +
           encoded(0, 4);
  }
  map += encoded(1, 4) + encoded(std::bit_cast<std::uint32_t>(1.F), 4) +
         encoded(std::bit_cast<std::uint32_t>(3.F), 4);
  dng.tags[51009] = opcode_list(9, map);
  expect_everywhere(developed(), dark_brown * 4);
  EXPECT_THAT(warnings, IsEmpty());
  dng.tags[51022] = opcode_list(1, "");
  developed();
  EXPECT_THAT(warnings, Contains(HasSubstr("not applied: WarpRectilinear")));
}

TEST_F(Dng, HasItsDefaultCropAndOnRequestItsBaselineExposure) {
  dng.scene = [](int x, int y) {
    return x >= 30 && y >= 10 && y < 50 ? dark_brown : Rgb::grey(0.5F);
  };
  dng.tags[50719] = longs({36, 16});
  dng.tags[50720] = longs({50, 28});
  dng.tags[50730] = signed_ratios({2});
  EXPECT_EQ(developed().size(), (Size{50, 28}));
  expect_everywhere(developed(), dark_brown);
  settings.raw.baseline_exposure = true;
  expect_everywhere(developed(), dark_brown * 4);

  settings.raw.white_balance = GreyRegion{{0, 0, 16, 16}};
  const Rgb balanced = developed()(8, 8);
  EXPECT_NEAR(balanced.r / balanced.b, 1, 0.02);
}

TEST_F(Dng, ASequenceHasItsOwnRate) {
  dng.tags[51044] = signed_ratios({23.976});
  save("1.dng", dng.bytes());
  save("2.dng", dng.bytes());
  EXPECT_EQ(probe_views({{"%d.dng"}})[0].info.frame_rate, (Rational{24000, 1001}));
  EXPECT_EQ(
      probe_views({.sources = {"%d.dng"}, .sequence_rate = Rational{30, 1}})[0].info.frame_rate,
      (Rational{30, 1}));
}

TEST_F(Dng, WhatCannotBeUnpackedIsRefusedWithItsCause) {
  dng.tags[259] = TiffField::of_number(TiffType::unsigned_short, 9);
  EXPECT_THAT(refusal({{save("a.gpr", dng.bytes())}}), HasSubstr("VC-5"));
  dng.tags.clear();
  dng.filters = "RRGGRRGGGGBBGGBB";
  EXPECT_THAT(refusal({{save("a.dng", dng.bytes())}}), HasSubstr("4x4 pattern"));
}

TEST_F(Dng, ABlackLevelThatTheDataContradictsIsPointedOut) {
  dng.black.fill(2000);
  dng.scene = [](int x, int) { return Rgb::grey(x < 30 ? 0.002F : 0.5F); };
  for (const std::uint32_t stated : {0, 2500}) {
    dng.tags[50714] = longs(std::vector(4, stated));
    developed();
    EXPECT_THAT(warnings, Contains(HasSubstr("--black 20"))) << stated;
  }
  dng.tags.clear();
  developed();
  EXPECT_THAT(warnings, IsEmpty());
  dng.scene = [](int x, int) { return Rgb::grey(x < 30 ? 0.15F : 0.5F); };  // Haze.
  developed();
  EXPECT_THAT(warnings, IsEmpty());
}

TEST(DngColour, FollowsTheLightBetweenTwoCalibrations) {
  const ColourMatrix warm{{{{0.9F, -0.2F, -0.05F}, {-0.4F, 1.2F, 0.25F}, {-0.03F, 0.1F, 0.7F}}}};
  const ColourMatrix cool{{{{0.7F, -0.05F, -0.1F}, {-0.5F, 1.3F, 0.2F}, {-0.08F, 0.2F, 0.55F}}}};
  const std::vector<DngCalibration> calibrations{{2856, warm}, {6504, cool}};
  // Illuminants A, D50 and D65, and the warm matrix's share by the inverse of their temperatures.
  for (const auto& [white, share] :
       {std::pair{Xyz{1.0985F, 1, 0.35585F}, 1.F}, {d50_white, 0.235F}, {d65_white, 0.F}}) {
    const auto sensed = [&, weight = share](Xyz colour) {
      const Rgb xyz{colour.x, colour.y, colour.z};
      return warm(xyz) * weight + cool(xyz) * (1 - weight);
    };
    const Xyz skin{0.4F * white.x, 0.35F, 0.25F * white.z};
    const Rgb light = sensed(white);
    const Rgb error = srgb_from_balanced(calibrations, light).value()(sensed(skin) / light) -
                      linear_from_xyz(skin, white);
    EXPECT_LT(dot(error, error), 1e-6) << share;
    EXPECT_NEAR(sensor_light(calibrations, chromaticity(white)).r, light.r / light.g, 1e-3);
  }
}

}  // namespace
}  // namespace stereofuse::test
