#include "fusion/colour_pairs.hpp"

#include <gtest/gtest.h>

#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"

namespace stereofuse {
namespace {

TEST(ColourPairs, FollowParallaxThroughAnotherCamerasColours) {
  const auto parallax = [](Point place) { return 0.08F + 0.05F * place.y; };
  const Proxy first = test::paint_proxy({320, 200}, [&](Point place) {
    return test::all_at_once(test::mottle({place.x + parallax(place), place.y}), place);
  });
  const Proxy second =
      test::paint_proxy({320, 200}, [](Point place) { return test::mottle(place); });
  const ColourPairs pairs = pair_colours(first, second, FlowEffort::standard, 2000);
  ASSERT_GT(pairs.size(), 1200U);
  float right = 0;
  float total = 0;
  for (const ColourPair& pair : pairs) {
    const Point miss = pair.second.place - pair.first.place - Point{parallax(pair.first.place), 0};
    right += squared_length(miss) < 0.01F * 0.01F ? pair.weight : 0;
    total += pair.weight;
  }
  EXPECT_GT(right / total, 0.9);
}

TEST(ColourPairs, UnrelatedPicturesGiveNone) {
  const auto picture = [](int seed) {
    return test::paint_proxy({320, 200},
                             [&](Point place) { return test::mottle(place * 2, seed); });
  };
  EXPECT_TRUE(pair_colours(picture(0), picture(1), FlowEffort::standard, 2000).empty());
}

TEST(ColourPairs, PicturesOfAnyShapeArePaired) {
  for (const Size size :
       {Size{1, 1}, Size{7, 5}, Size{300, 9}, Size{25, 400}, Size{700, 24}, Size{900, 97}}) {
    const Proxy picture =
        test::paint_proxy(size, [](Point place) { return test::mottle(place * 0.1F); });
    for (const FlowEffort effort : {FlowEffort::glance, FlowEffort::standard}) {
      const ColourPairs pairs = pair_colours(picture, picture, effort, 100);
      ASSERT_FALSE(pairs.empty());
      EXPECT_NEAR(pairs.back().first.colour.g, pairs.back().second.colour.g, 1e-3);
    }
  }
}

}  // namespace
}  // namespace stereofuse
