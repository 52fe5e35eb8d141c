#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "pipeline/stream/session.hpp"
#include "tests/pipeline/match/staged_take.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"

namespace stereofuse::test {
namespace {

using testing::ElementsAre;
using testing::Pair;

constexpr Size multiview_size{192, 144};

/// A wall too large for one camera, with detail for features to hold on to.
Rgb wall(Point at) {
  return mix(mottle(at), mottle({at.y * 1.7F, at.x * 1.7F}, 3), 0.35F);
}

/// What a perfect camera aimed at `centre` sees of the wall. It spans 2 each way.
Clip aimed_at(Point centre, Size picture = multiview_size) {
  return {paint_proxy(picture, [&](Point position) { return wall(centre + position); })};
}

Clip through(Rgb (*camera)(Rgb, Point), const Clip& truth) {
  return changed(truth, [&](int, Rgb colour, Point position) { return camera(colour, position); });
}

std::vector<std::pair<int, int>> links_of(const Matched& matched) {
  std::vector<std::pair<int, int>> links;
  links.reserve(matched.result.links.size());
  for (const LinkResult& link : matched.result.links) {
    links.emplace_back(link.views[0], link.views[1]);
  }
  return links;
}

double error_of(const Matched& matched, int view, const Clip& truth) {
  return mean_difference(matched.views[view].back(), truth.back());
}

TEST(Multiview, MatchesARowGivenInAnyOrderThroughNeighbours) {
  const std::array truths{aimed_at({-1.65F, 0}), aimed_at({1.65F, 0}), aimed_at({-0.55F, 0}),
                          aimed_at({0.55F, 0})};
  const Matched matched =
      match_clips({truths[0], through(warmer_and_darker, truths[1]),
                   through(other_curves, truths[2]), through(other_sensor, truths[3])});
  EXPECT_THAT(links_of(matched), ElementsAre(Pair(0, 2), Pair(1, 3), Pair(2, 3)));
  for (int view = 0; view < 4; ++view) {
    EXPECT_LT(error_of(matched, view, truths[view]), 1.0) << view;
  }
  EXPECT_THAT(matched.messages, testing::Not(testing::HasSubstr("too little in common")));
}

TEST(Multiview, KeepsLinksInProportionWhereAllViewsOverlap) {
  constexpr int views = 7;
  std::vector<Clip> truths;
  std::vector<Clip> seen;
  for (int view = 0; view < views; ++view) {
    truths.push_back(aimed_at({0.1F * static_cast<float>(view), 0}));
    seen.push_back(view == 3 ? truths.back() : through(warmer_and_darker, truths.back()));
  }
  const Matched matched = match_clips(seen, {.rig = {.reference = {.view = 3}}});
  EXPECT_EQ(matched.result.links.size(), 2U * (views - 1));
  for (int view = 0; view < views; ++view) {
    EXPECT_LT(error_of(matched, view, truths[view]), 1.0) << view;
  }
}

TEST(Multiview, NamesInOneWarningTheViewsThatNoChainReaches) {
  const std::vector clips{aimed_at({-2, -2}), through(other_curves, aimed_at({2, 2})),
                          through(other_curves, aimed_at({-1.5F, -2})), aimed_at({1.5F, 2})};
  const Matched matched = match_clips(clips);
  EXPECT_THAT(links_of(matched), ElementsAre(Pair(0, 2)));
  EXPECT_THAT(matched.messages, testing::ContainsRegex("1.y4m, [^ ]*3.y4m: too little in common"));
  EXPECT_EQ(matched.messages.find("too little"), matched.messages.rfind("too little"));
  EXPECT_EQ(
      error_of(matched, 1, match_clips(clips, {.colour = {.method = MatchMethod::none}}).views[1]),
      0);
}

TEST(Multiview, ALogoInEveryViewLinksNothing) {
  const auto branded = [](const Clip& clip) {
    return changed(clip, [](int, Rgb colour, Point position) {
      return std::min(position.x, position.y) > 0.6F ? mottle(position * 4, 1) : colour;
    });
  };
  EXPECT_THAT(links_of(match_clips({branded(aimed_at({-2.2F, 0})), branded(aimed_at({0, 0})),
                                    branded(aimed_at({2.2F, 0}))})),
              testing::IsEmpty());
}

TEST(Multiview, AnIgnoredRegionLinksNothing) {
  const std::vector clips{aimed_at({0, 0}), aimed_at({0, 0.5F}), aimed_at({0, -1.1F})};
  const ScratchFolder folder;
  const std::filesystem::path mask = folder / "mask.y4m";
  store_clip({paint_proxy(multiview_size,
                          [](Point position) { return Rgb::grey(position.y < 0 ? 1 : 0); })},
             mask);
  EXPECT_THAT(links_of(match_clips(clips)), testing::Contains(Pair(0, 2)));
  EXPECT_THAT(links_of(match_clips(clips, {.exclusion_masks = {mask}})), ElementsAre(Pair(0, 1)));
}

TEST(Multiview, LooksPastABlankLeader) {
  const auto after_black = [](Clip clip) {
    clip.insert(clip.begin(), 5, Proxy(multiview_size));
    return clip;
  };
  const Clip truth = aimed_at({1.1F, 0});
  const Matched matched =
      match_clips({after_black(aimed_at({-1.1F, 0})), after_black(aimed_at({0, 0})),
                   after_black(through(warmer_and_darker, truth))});
  EXPECT_THAT(links_of(matched), ElementsAre(Pair(0, 1), Pair(1, 2)));
  EXPECT_LT(error_of(matched, 2, truth), 1.0);
}

TEST(Multiview, LinksATurnedCameraAndOneOfAnotherSize) {
  const Clip turned{
      paint_proxy(multiview_size, [](Point position) { return wall(position * -0.8F); })};
  const Matched matched =
      match_clips({aimed_at({0, 0}), through(warmer_and_darker, turned),
                   through(warmer_and_darker, aimed_at({0.6F, 0}, {288, 216}))});
  EXPECT_LT(error_of(matched, 1, turned), 1.0);
  EXPECT_LT(error_of(matched, 2, aimed_at({0.6F, 0}, matched.views[2][0].size())), 1.0);
}

/// Shelves at very different depths, which slide past each other as the camera moves by `step`.
Clip shelves(float step) {
  return {paint_proxy({320, 240}, [&](Point position) {
    constexpr std::array parallax{0.F, 0.7F, -0.5F, 0.35F, -0.7F};
    return wall(position * 1.5F +
                Point{step * parallax[static_cast<int>((position.y + 1) * 2.5F)], 0});
  })};
}

TEST(Multiview, FallsBackToLandmarksForACameraFarApart) {
  const Clip truth = shelves(1);
  const Matched matched = match_clips({shelves(0), shelves(0), through(warmer_and_darker, truth)});
  ASSERT_EQ(matched.result.links.size(), 2U);
  EXPECT_FALSE(matched.result.links[0].is_sparse());
  EXPECT_TRUE(matched.result.links[1].is_sparse());
  EXPECT_LT(error_of(matched, 2, truth), 1.5);
}

TEST(Multiview, OneSharedPosterDoesNotVouchForTheRoomAroundIt) {
  const auto with_poster = [](Point room) {
    return Clip{paint_proxy({320, 240}, [&](Point position) {
      return wall(std::max(std::abs(position.x), std::abs(position.y)) < 0.45F ? position * 2
                                                                               : room + position);
    })};
  };
  const Clip first = with_poster({-2, 2});
  const Clip truth = with_poster({2, -2});
  const Matched matched = match_clips({first, first, through(warmer_and_darker, truth)});
  ASSERT_EQ(matched.result.links.size(), 2U);
  EXPECT_TRUE(matched.result.links[1].is_sparse());
  EXPECT_LT(error_of(matched, 2, truth), 1.5);
}

TEST(Multiview, LandmarksSayNothingOnceTheSceneHasChanged) {
  const Clip truth{shelves(1)[0], aimed_at({2, 2}, {320, 240})[0]};
  const Clip near{shelves(0)[0], aimed_at({-2, -2}, {320, 240})[0]};
  EXPECT_LT(error_of(match_clips({near, near, through(warmer_and_darker, truth)}), 2, truth), 1.5);
}

TEST(Multiview, GivesTheSameVideoAtAnyThreadCount) {
  const std::vector clips{aimed_at({0, 0}), through(other_curves, aimed_at({0.5F, 0})),
                          through(other_sensor, aimed_at({0.2F, 0.5F}))};
  EXPECT_TRUE(std::ranges::equal(match_clips(clips, {}, 1).views[2][0].pixels(),
                                 match_clips(clips, {}, 4).views[2][0].pixels()));
}

TEST(Multiview, TheFirstLookCanBeInterrupted) {
  const ScratchFolder folder;
  const std::filesystem::path file = folder / "view.y4m";
  store_clip(aimed_at({0, 0}), file);
  const JobControl stopped{.stop_requested = [] { return true; }};
  const Session session(open_cameras({.sources = {file, file, file}}, {}, {}), {}, stopped);
  EXPECT_THROW(static_cast<void>(session.survey()), Cancelled);
}

}  // namespace
}  // namespace stereofuse::test
