#include "pipeline/jobs/grade/grade.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/pipeline/match/staged_take.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"

namespace stereofuse::test {
namespace {

constexpr Size grade_size{96, 54};
constexpr Rgb warm_stops{0.3F, 0, -0.6F};

/// Colours around a grey card that covers the upper left corner.
Clip with_card(int frames, int seed) {
  return Clip(frames, paint_proxy(grade_size, [&](Point position) {
                return position.x < -0.5F && position.y < 0 ? Rgb::grey(0.5F)
                                                            : mottle(position, seed) * 0.8F;
              }));
}

Clip lit(const Clip& clip, Rgb stops) {
  return changed(clip, [&](int, Rgb colour, Point) { return exposed(colour, stops); });
}

std::pair<GradeResult, Clip> graded(const Clip& clip, const WhiteBalance& balance) {
  const ScratchFolder folder;
  store_clip(clip, folder / "in.y4m");
  GradeResult result = grade({.input = {.sources = {folder / "in.y4m"}},
                              .front_end = {balance},
                              .output = {.path = folder / "out.mkv", .codec = Codec::ffv1}},
                             {});
  return {std::move(result), load_clips(folder / "out.mkv").at(0)};
}

const GreyRegion card{{2, 2, 16, 20}};

TEST(Grade, UndoesAKnownLightByCardOrByGains) {
  const Clip truth = with_card(3, 0);
  for (const WhiteBalance& balance :
       {WhiteBalance(card), WhiteBalance(ChannelGains{{std::exp2(-0.3F), 1, std::exp2(0.6F)}})}) {
    const auto [result, clip] = graded(lit(truth, warm_stops), balance);
    EXPECT_LT(mean_difference(clip.at(2), truth[2]), 0.9);
    EXPECT_NEAR(result.illuminant.value().r, std::exp2(0.3), 0.03);
    EXPECT_NEAR(result.illuminant.value().b, std::exp2(-0.6), 0.03);
  }
  EXPECT_FALSE(graded(truth, AsShot{}).first.illuminant);
}

TEST(Grade, AMeasuredBalanceIsSteadyAndStartsAfreshAtACut) {
  // Something red passes over the card on a single analysis frame.
  Clip clip = changed(lit(with_card(70, 0), warm_stops), [](int frame, Rgb colour, Point position) {
    return frame == 50 && position.x < -0.5F ? colour * Rgb{1.2F, 1, 1} : colour;
  });
  const Clip next_scene = with_card(10, 1);
  for (const Proxy& picture : lit(next_scene, warm_stops * -1)) {
    clip.push_back(picture);
  }
  const Clip result = graded(clip, card).second;
  const auto red_of = [&](int frame) {
    float sum = 0;
    for (int x = 40; x < 80; ++x) {
      sum += result[frame](x, 40).r + result[frame](x, 41).r;
    }
    return sum / 80;
  };
  for (int frame = 1; frame < 70; ++frame) {
    EXPECT_NEAR(red_of(frame), red_of(frame - 1), 0.002) << frame;
  }
  EXPECT_LT(mean_difference(result.at(70), next_scene[0]), 0.9);
}

TEST(Grade, MatchBalancesBothViewsFirst) {
  const Clip truth = with_card(2, 0);
  const Matched matched = match_clips({lit(truth, warm_stops), lit(truth, Rgb{-0.5F, -0.3F, 0})},
                                      {.front_end = {card}});
  EXPECT_LT(mean_difference(matched.views[0][1], truth[1]), 0.9);
  EXPECT_LT(mean_difference(matched.views[1][1], truth[1]), 1.4);  // Rounded to 8 bits three times.
}

}  // namespace
}  // namespace stereofuse::test
