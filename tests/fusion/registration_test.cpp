#include "fusion/registration/registration.hpp"

#include <gmock/gmock.h>
#include <oneapi/tbb/task_arena.h>

#include <cmath>

#include "core/statistics.hpp"
#include "fusion/features/surf/surf.hpp"
#include "fusion/registration/projection.hpp"
#include "tests/support/painted_frames.hpp"

namespace stereofuse {
namespace {

constexpr Size registration_size{420, 420};

Rgb texture(Point position, int seed = 0) {
  return mix(test::mottle(position * 1.5F, seed), test::mottle(position * 5, seed + 1), 0.4F);
}

MaskedGrey fixed_picture(int seed = 0) {
  return {test::paint_proxy(registration_size, [&](Point position) {
            return texture(position, seed);
          }).map(luma)};
}

Homography turned(double angle, double scale) {
  const double c = scale * std::cos(angle);
  const double s = scale * std::sin(angle);
  return {{c, -s, 0.06, s, c, -0.04, 0.04, -0.03, 1}};
}

/// By another channel and another curve than the fixed picture.
MaskedGrey moving_picture(const Homography& moving_from_fixed, Size of_size = registration_size) {
  const Homography back = inverse(moving_from_fixed);
  const Proxy fine =
      test::paint_proxy(registration_size, [&](Point position) { return texture(back(position)); });
  return {projected(fine, {}, of_size).map([](Rgb colour) { return 0.7F * square(colour.g); })};
}

float worst_pixels(const RegistrationResult& result, const Homography& truth) {
  EXPECT_TRUE(result.found) << result.failure;
  const Homography back = inverse(result.found.value().moving_from_fixed);
  float worst = 0;
  for (const Point position :
       {Point{-0.6F, -0.6F}, Point{0.6F, -0.6F}, Point{0.6F, 0.6F}, Point{-0.6F, 0.6F}}) {
    worst = std::max(worst, std::sqrt(squared_length(back(truth(position)) - position)) *
                                registration_size.width / 2);
  }
  return worst;
}

TEST(Surf, FindsABlobsPlaceAndScale) {
  const Point centre{100.3F, 90.6F};
  const auto strongest_for = [&](float sigma) {
    const Proxy picture = test::paint_proxy({200, 200}, [&](Point position) {
      return Rgb::grey(250 -
                       200 * std::exp(-squared_length(pixel_at(position, {200, 200}) - centre) /
                                      (2 * square(sigma))));
    });
    return surf::find_features(
               picture.map([](Rgb level) { return static_cast<std::uint8_t>(level.g); }), 1)
        .at(0)
        .blob;
  };
  const surf::Blob small = strongest_for(4);
  EXPECT_LT(squared_length(small.centre - centre), square(0.2F));
  EXPECT_TRUE(small.is_dark);
  EXPECT_NEAR(strongest_for(8).scale / small.scale, 2, 0.25);
}

TEST(Surf, IsTheSameAtAnyThreadCountAndSafeAtAnySize) {
  const GreyBytes picture = brightness_ranks(fixed_picture().levels);
  const auto alone = tbb::task_arena(1).execute([&] { return surf::find_features(picture, 300); });
  ASSERT_EQ(alone.size(), 300U);
  EXPECT_TRUE(std::ranges::equal(alone, surf::find_features(picture, 300), {},
                                 &surf::Feature::descriptor, &surf::Feature::descriptor));
  for (const Size tiny : {Size{1, 1}, Size{7, 200}, Size{30, 30}}) {
    EXPECT_TRUE(surf::find_features(GreyBytes(tiny), 10).empty());
  }
}

TEST(Registration, EveryKindOfFeatureRecoversATurnAndOtherTones) {
  const Homography truth = turned(2.2, 0.85);
  for (const FeatureKind kind :
       {FeatureKind::surf, FeatureKind::sift, FeatureKind::akaze, FeatureKind::orb}) {
    EXPECT_LT(
        worst_pixels(register_pictures(fixed_picture(), moving_picture(truth), {kind}), truth), 0.3)
        << static_cast<int>(kind);
  }
}

TEST(Registration, CopesWithAThirdOfTheScale) {
  const Homography truth = turned(-0.7, 1);
  EXPECT_LT(worst_pixels(register_pictures(fixed_picture(), moving_picture(truth, {140, 140}), {}),
                         truth),
            0.8);
}

TEST(Registration, RefusesUnrelatedPicturesAndMatchesOnALine) {
  const RegistrationResult unrelated = register_pictures(
      fixed_picture(),
      {test::paint_proxy(registration_size,
                         [](Point position) { return texture({position.y + 9, position.x}); })
           .map(luma)},
      {});
  EXPECT_FALSE(unrelated.found);
  EXPECT_THAT(unrelated.failure, testing::HasSubstr("same scene"));

  const MaskedGrey line{test::paint_proxy(registration_size, [](Point position) {
                          return std::abs(position.y) < 0.01F ? texture({position.x * 2, 0})
                                                              : Rgb::grey(0.5F);
                        }).map(luma)};
  EXPECT_FALSE(register_pictures(line, line, {FeatureKind::surf}).found);
}

TEST(Projection, TheLargestRectangleInADiamondIsHalfOfIt) {
  const Rect found = largest_covered(coverage({{1, -1, 0, 1, 1, 0, 0, 0, 1}}, {200, 200}));
  EXPECT_NEAR(static_cast<double>(found.size().area()), 100 * 100, 200);
  EXPECT_NEAR(found.x + found.width / 2.0, 100, 1);
  EXPECT_EQ(largest_covered(Image<std::uint8_t>({5, 5})), Rect{});
}

}  // namespace
}  // namespace stereofuse
