#include "fusion/flow/colour_pairs.hpp"

#include <gtest/gtest.h>

#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"

namespace stereofuse {
namespace {

ColourPairs pair_colours(const Proxy& first, const Proxy& second, FlowEffort effort, int count) {
  return pair_colours(first, second, find_correspondence(first, second, effort), count);
}

TEST(ColourPairs, FollowParallaxThroughAnotherCamerasColours) {
  const auto parallax = [](Point position) { return 0.08F + 0.05F * position.y; };
  const Proxy first = test::paint_proxy({320, 200}, [&](Point position) {
    return test::all_at_once(test::mottle({position.x + parallax(position), position.y}), position);
  });
  const Proxy second =
      test::paint_proxy({320, 200}, [](Point position) { return test::mottle(position); });
  const ColourPairs pairs = pair_colours(first, second, FlowEffort::standard, 2000);
  ASSERT_GT(pairs.size(), 1200U);
  float right = 0;
  float total = 0;
  for (const ColourPair& pair : pairs) {
    const Point residual =
        pair.second.position - pair.first.position - Point{parallax(pair.first.position), 0};
    right += squared_length(residual) < 0.01F * 0.01F ? pair.weight : 0;
    total += pair.weight;
  }
  EXPECT_GT(right / total, 0.9);
}

TEST(ColourPairs, UnrelatedPicturesGiveNone) {
  const auto picture = [](int seed) {
    return test::paint_proxy({320, 200},
                             [&](Point position) { return test::mottle(position * 2, seed); });
  };
  EXPECT_TRUE(pair_colours(picture(0), picture(1), FlowEffort::standard, 2000).empty());
}

TEST(ColourPairs, PicturesOfAnyShapeArePaired) {
  for (const Size size :
       {Size{1, 1}, Size{7, 5}, Size{300, 9}, Size{25, 400}, Size{700, 24}, Size{900, 97}}) {
    const Proxy picture =
        test::paint_proxy(size, [](Point position) { return test::mottle(position * 0.1F); });
    for (const FlowEffort effort : {FlowEffort::coarse, FlowEffort::standard}) {
      const ColourPairs pairs = pair_colours(picture, picture, effort, 100);
      ASSERT_FALSE(pairs.empty());
      EXPECT_NEAR(pairs.back().first.colour.g, pairs.back().second.colour.g, 1e-3);
    }
  }
}

}  // namespace
}  // namespace stereofuse
