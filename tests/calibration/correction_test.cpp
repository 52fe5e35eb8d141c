#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "calibration/correction/apply_correction.hpp"
#include "core/image/sample_coding.hpp"
#include "tests/calibration/plain_twin.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"
#include "tests/support/vector_targets.hpp"

namespace stereofuse {
namespace {

Correction strong_correction() {
  Correction correction{
      .lut = Lut3d::sampling(33, [](Rgb colour) { return test::all_at_once(colour, {}); }),
      .strength = 0.9F,
      .keeps_highlights_neutral = true};
  correction.field.terms[1][0] = {0.05F, 0, -0.04F};
  correction.field.terms[0][2] = Rgb::grey(0.08F);
  correction.field.terms[3][1] = {0, 0.03F, 0};
  return correction;
}

TEST(ApplyCorrection, MatchesThePlainTwinInEveryFormat) {
  const Correction correction = strong_correction();
  // Hard edges between black and white are the worst case for pixels that share their chroma.
  const auto picture = [](Point position) {
    return std::abs(position.x + position.y) < 0.1F ? Rgb::grey(position.x > 0 ? 1 : 0)
                                                    : test::mottle(position * 0.3F);
  };
  for (const int depth : {8, 10, 16}) {
    for (const PixelFormat& format : {PixelFormat{.depth = depth}, PixelFormat::srgb(depth),
                                      PixelFormat{.depth = depth,
                                                  .subsampling = Subsampling::s422,
                                                  .matrix = Matrix::bt601,
                                                  .range = Range::full}}) {
      const Frame source = test::paint_frame({251, 141}, format, picture);
      // Dithering accounts for one code; shared chroma, for up to 0.3% of the range.
      const float bound =
          1.3F +
          (format.matrix == Matrix::rgb ? 0 : 0.003F * static_cast<float>(format.max_code()));
      test::on_each_vector_target([&] {
        const Frame result(source.size(), format);
        apply_correction(correction, source, result);
        EXPECT_LT(test::worst_residual(correction, source, result), bound)
            << depth << " bits, matrix " << static_cast<int>(format.matrix);
      });
    }
  }
}

TEST(ApplyCorrection, MatchesThePlainTwinWhereRowsOfBlocksAreNearlyAlike) {
  const Correction correction = strong_correction();
  std::minstd_rand random(1);
  // The grain grows to the right, from what lets two rows share a reading to what does not.
  const auto picture = [&](Point position) {
    std::uniform_real_distribution<float> grain(0, 0.02F * (position.x + 1));
    return clamp_unit(test::mottle(position * 0.05F) +
                      Rgb{grain(random), grain(random), grain(random)});
  };
  for (const int depth : {8, 10}) {
    const Frame source = test::paint_frame({650, 362}, PixelFormat{.depth = depth}, picture);
    const float bound = 1.3F + 0.003F * static_cast<float>(source.format().max_code());
    test::on_each_vector_target([&] {
      const Frame result(source.size(), source.format());
      apply_correction(correction, source, result);
      EXPECT_LT(test::worst_residual(correction, source, result), bound) << depth << " bits";
    });
  }
}

TEST(ApplyCorrection, WorksInPlaceAndStaysInsideItsWindow) {
  const auto picture = [](Point position) { return test::mottle(position); };
  const Frame original = test::paint_frame({90, 20}, PixelFormat{}, picture);
  const Frame frame = test::paint_frame({90, 20}, PixelFormat{}, picture);
  const Rect part{6, 4, 38, 10};
  const Frame expected(part.size(), PixelFormat{});
  apply_correction(strong_correction(), original.window(part), expected);
  apply_correction(strong_correction(), frame.window(part), frame.window(part));
  for (int y = 0; y < 20; ++y) {
    for (int x = 0; x < 90; ++x) {
      const bool inside = x >= 6 && x < 44 && y >= 4 && y < 14;
      ASSERT_EQ(test::codes_at(frame, x, y),
                inside ? test::codes_at(expected, x - 6, y - 4) : test::codes_at(original, x, y));
    }
  }
}

TEST(ApplyCorrection, AnIdentityTableKeepsEveryCodeEvenOutOfGamut) {
  const Frame source({64, 32}, PixelFormat{});
  std::mt19937 random(1);
  for (int p = 0; p < 3; ++p) {
    for (int y = 0; y < source.plane_size(p).height; ++y) {
      std::generate_n(source.plane(p).row<std::uint8_t>(y), source.plane_size(p).width,
                      std::ref(random));
    }
  }
  const Frame result(source.size(), source.format());
  apply_correction({.lut = Lut3d(17), .strength = 1, .keeps_highlights_neutral = true}, source,
                   result);
  EXPECT_LT(test::worst_residual(Correction{}, source, result), 0.01);
}

TEST(ApplyCorrection, KeepsAChangeOfLessThanACodeOnAverage) {
  const Frame flat =
      test::paint_frame({32, 32}, PixelFormat{}, [](Point) { return Rgb::grey(0.5F); });
  const int before = test::code_at(flat, 0, 0, 0);
  const Lut3d lift = Lut3d::sampling(2, [](Rgb colour) { return colour + Rgb::grey(0.25F / 219); });
  apply_correction({.lut = lift, .strength = 1}, flat, flat);
  double sum = 0;
  for (int i = 0; i < 32 * 32; ++i) {
    sum += test::code_at(flat, 0, i % 32, i / 32);
  }
  EXPECT_NEAR(sum / (32 * 32) - before, 0.25, 0.04);
}

TEST(Correction, LeavesClippedWhiteNeutralUnderAnyGains) {
  Correction correction = strong_correction();
  correction.field = correction.field * Rgb{0.8F, 1, 1.1F};
  const Rgb white = correction(Rgb::grey(1), {0.7F, -0.5F});
  EXPECT_NEAR(white.min(), white.max(), 1e-6);
}

TEST(GainField, AGainOnEncodedValuesIsAnExposure) {
  for (const float level : {0.2F, 0.5F, 0.7F}) {
    EXPECT_NEAR(with_gain(Rgb::grey(level), Rgb::grey(std::exp2(1 / 2.4F))).g,
                test::exposed(Rgb::grey(level), Rgb::grey(1)).g, 1e-5);
  }
  EXPECT_EQ(with_gain({}, Rgb::grey(2)), Rgb{});
}

TEST(Lut3d, IsExactForALinearMapInEveryTetrahedron) {
  const auto linear = [](Rgb c) { return Rgb{0.1F + c.g - c.r * 0.3F, c.b * 2, c.r + c.g + c.b}; };
  const Lut3d lut = Lut3d::sampling(5, linear);
  for (int i = 0; i < 343; ++i) {
    const std::array steps{i % 7, i / 7 % 7, i / 49};
    const Rgb colour = Rgb{static_cast<float>(steps[0]), static_cast<float>(steps[1]),
                           static_cast<float>(steps[2])} /
                       6;
    const Rgb residual = lut(colour) - linear(colour);
    EXPECT_LT(dot(residual, residual), 1e-10);
  }
}

TEST(Lut3d, MendsACurveThatTurnsBack) {
  Lut3d lut = Lut3d::sampling(17, [](Rgb colour) {
    return each_channel(colour, [](float value) { return value + 0.2F * std::sin(12 * value); });
  });
  lut.make_monotonic();
  for (int step = 0; step < 79; ++step) {
    const float level = static_cast<float>(step) / 100;
    const Rgb colour{level, level + 0.2F, level + 0.1F};
    EXPECT_GE((lut(colour + Rgb::grey(0.01F)) - lut(colour)).min(), -1e-6);
  }
}

}  // namespace
}  // namespace stereofuse
