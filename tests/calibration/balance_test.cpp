#include "calibration/balance/balance.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "calibration/balance/temperature.hpp"
#include "core/error.hpp"
#include "tests/support/painted_frames.hpp"

namespace stereofuse {
namespace {

using enum BalanceMethod;

constexpr Size balance_size{192, 128};
constexpr Rgb balance_lamp{0.9F, 0.6F, 0.3F};

double degrees_off(const std::optional<Balance>& found) {
  const Rgb light = found.value().illuminant;
  return std::acos(
             std::min(1.F, dot(light, balance_lamp) /
                               std::sqrt(dot(light, light) * dot(balance_lamp, balance_lamp)))) *
         57.3;
}

/// Every colour about as often as its opposite, a white and a black card, and a clipped window.
Image<Rgb> even_scene(bool with_window) {
  return test::paint_proxy(balance_size, [&](Point position) {
    if (position.y < -0.7F) {
      return position.x < -0.6F && with_window
                 ? Rgb::grey(1)
                 : (position.x < 0 ? Rgb::grey(0.002F) : balance_lamp * 0.9F);
    }
    const Rgb colour = test::mottle({std::abs(position.x) * 3, position.y * 3});
    return balance_lamp * 0.8F * (position.x < 0 ? colour : Rgb::grey(1) - colour);
  });
}

TEST(Balance, EachMethodFindsTheLightWhereItsAssumptionHolds) {
  for (const BalanceMethod method :
       {grey_world, perfect_reflector, max_rgb, combined, stretch, automatic}) {
    EXPECT_LT(degrees_off(measure_balance(even_scene(false), method)), 0.5)
        << static_cast<int>(method);
  }
  EXPECT_LT(degrees_off(measure_balance(even_scene(true), perfect_reflector)), 0.1);
}

TEST(Balance, AutoIsNotSwayedByALargeColouredArea) {
  const Image<Rgb> lawn = test::paint_proxy(balance_size, [](Point position) {
    const Rgb texture = test::mottle(position * 8);
    return balance_lamp *
           (position.x > 0.6F ? Rgb::grey(texture.g) : Rgb{0.15F, 0.5F, 0.1F} * texture);
  });
  EXPECT_GT(degrees_off(measure_balance(lawn, grey_world)), 10);
  EXPECT_LT(degrees_off(measure_balance(lawn, automatic)), 1);
}

TEST(Balance, CombinedMeetsGreensMeanAndMaximum) {
  const Image<Rgb> scene = even_scene(false).map(
      [](Rgb light) { return Rgb{std::pow(light.r, 1.3F), light.g, std::pow(light.b, 0.8F)}; });
  const Image<Rgb> balanced = scene.map(measure_balance(scene, combined).value());
  EXPECT_NEAR(measure_balance(balanced, grey_world)->illuminant.r, 1, 0.002);
  EXPECT_NEAR(measure_balance(balanced, grey_world)->illuminant.b, 1, 0.002);
  EXPECT_NEAR(measure_balance(balanced, max_rgb)->illuminant.r, 1, 0.002);
}

TEST(Balance, StretchFillsEachChannel) {
  const Balance balance = measure_balance(even_scene(false), stretch).value();
  EXPECT_NEAR(balance(balance_lamp * 0.9F).b, 1, 1e-4);
  EXPECT_NEAR(balance(Rgb::grey(0.002F)).r, 0, 1e-4);
}

TEST(Balance, AGreyRegionIsInThePicturesOwnPixels) {
  const Size picture{1920, 1280};
  EXPECT_LT(degrees_off(measure_balance(even_scene(true), {{1200, 20, 300, 100}}, picture)), 0.05);
  EXPECT_LT(degrees_off(measure_balance(even_scene(true), {{1203, 23, 2, 2}}, picture)), 0.05);
  EXPECT_FALSE(measure_balance(even_scene(true), {{10, 10, 100, 100}}, picture));
  EXPECT_THROW(measure_balance(even_scene(true), {{1900, 0, 21, 10}}, picture), UsageError);
}

TEST(Balance, BlackTellsNothing) {
  for (const BalanceMethod method :
       {automatic, grey_world, perfect_reflector, max_rgb, combined, stretch}) {
    EXPECT_FALSE(measure_balance(Image<Rgb>(balance_size), method));
  }
}

TEST(Temperature, GivesTheStandardIlluminants) {
  EXPECT_LT(squared_length(chromaticity_of({2856}) - Point{0.4476F, 0.4074F}), 1e-6);
  EXPECT_LT(squared_length(chromaticity_of({5003}) - Point{0.3457F, 0.3585F}), 1e-6);
  EXPECT_NEAR(srgb_of({6504}).r, 1, 0.003);
  EXPECT_NEAR(srgb_of({6504}).b, 1, 0.003);
  EXPECT_LT(srgb_of({6504, 30}).r, 0.95);
  EXPECT_LT(srgb_of({6504, 30}).b, 0.95);
}

}  // namespace
}  // namespace stereofuse
