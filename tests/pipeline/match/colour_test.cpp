#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "tests/pipeline/match/staged_take.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"

namespace stereofuse::test {
namespace {

using sample::Eye;

constexpr Size colour_size{192, 108};
constexpr int frames = 45;

struct Faults {
  double worst_error = 0;  ///< The mean CIEDE2000 of the worst frame.
  double worst_jump = 0;   ///< The largest step of the mean Lab error from one frame to the next.
};

Faults faults_of(const Clip& clip, const Clip& truth) {
  EXPECT_EQ(clip.size(), truth.size());
  Faults faults;
  Rgb last_bias;
  for (std::size_t frame = 0; frame < std::min(clip.size(), truth.size()); ++frame) {
    faults.worst_error = std::max(faults.worst_error, mean_difference(clip[frame], truth[frame]));
    Rgb bias;
    for (int i = 0; i < colour_size.area(); i += 5) {
      const Lab seen = lab_from_srgb(clip[frame].pixels()[i]);
      const Lab wanted = lab_from_srgb(truth[frame].pixels()[i]);
      bias += Rgb{seen.l - wanted.l, seen.a - wanted.a, seen.b - wanted.b} * 5 /
              static_cast<float>(colour_size.area());
    }
    if (frame > 0) {
      faults.worst_jump =
          std::max<double>(faults.worst_jump, std::sqrt(dot(bias - last_bias, bias - last_bias)));
    }
    last_bias = bias;
  }
  return faults;
}

Rgb second_camera(int /*frame*/, Rgb colour, Point position) {
  return all_at_once(colour, position);
}

class MatchColour : public testing::Test {
 protected:
  /// The right camera's exposure moves by `stops(frame)`.
  void expect_follows(const std::function<Rgb(int)>& stops) const {
    const Matched matched =
        match_clips({left, changed(right, [&](int frame, Rgb colour, Point position) {
                       return all_at_once(exposed(colour, stops(frame)), position);
                     })});
    expect_true_and_steady(matched.views[1], right);
    EXPECT_EQ(matched.result.shots.size(), 1U);
  }

  static void expect_true_and_steady(const Clip& clip, const Clip& truth) {
    const Faults faults = faults_of(clip, truth);
    EXPECT_LT(faults.worst_error, 1.0);
    EXPECT_LT(faults.worst_jump, 0.35);
  }

  Clip left = scene_clip(Eye::left, colour_size, frames);
  Clip right = scene_clip(Eye::right, colour_size, frames);
};

TEST_F(MatchColour, MendsASteadyRigAndLeavesTheReference) {
  const Matched matched = match_clips({left, changed(right, second_camera)});
  expect_true_and_steady(matched.views[1], right);
  EXPECT_EQ(faults_of(matched.views[0], match_clips({left, left}).views[0]).worst_error, 0);
  ASSERT_TRUE(matched.result.colour_difference);
  EXPECT_GT(matched.result.colour_difference->before, 8);
  EXPECT_LT(matched.result.colour_difference->after, 1);
}

TEST_F(MatchColour, APairThatAgreesComesOutAsItWentIn) {
  const Matched untouched = match_clips({left, right}, {.colour = {.method = MatchMethod::none}});
  EXPECT_EQ(faults_of(match_clips({left, right}).views[1], untouched.views[1]).worst_error, 0);
}

TEST_F(MatchColour, FollowsAJumpInExposureOnTheVeryFrame) {
  expect_follows([](int frame) { return Rgb::grey(frame < 23 ? 0 : -0.6F); });
}

TEST_F(MatchColour, FollowsMainsFlicker) {
  expect_follows([](int frame) {
    return Rgb::grey(0.12F * std::sin(2.1F * static_cast<float>(frame)) - 0.12F);
  });
}

TEST_F(MatchColour, FollowsADriftInWhiteBalance) {
  expect_follows(
      [](int frame) { return Rgb{-0.6F, -0.3F, 0} * (static_cast<float>(frame) / frames); });
}

TEST_F(MatchColour, StartsAfreshAtACut) {
  const auto cut_to_another_scene = [](Clip& clip, float parallax) {
    clip = changed(clip, [&](int frame, Rgb colour, Point position) {
      return frame < 25 ? colour : mottle({position.x + parallax, position.y});
    });
  };
  cut_to_another_scene(left, 0);
  cut_to_another_scene(right, 0.04F);
  const Matched matched = match_clips(
      {left, changed(right, [](int frame, Rgb colour, Point position) {
         return frame < 25 ? all_at_once(colour, position) : exposed(colour, {-0.7F, -0.1F, 0});
       })});
  EXPECT_LT(faults_of(matched.views[1], right).worst_error, 1.0);
  ASSERT_EQ(matched.result.shots.size(), 2U);
  EXPECT_EQ(matched.result.shots[1].first_frame, 25);
  EXPECT_EQ(matched.result.shots[1].frames, frames - 25);
}

TEST_F(MatchColour, HoldsThroughBlackAndLeavesABlankLeaderAlone) {
  const auto faded = [](int frame, Rgb colour, Point) {
    return frame < 3 ? Rgb{}
                     : colour * clamp_unit(static_cast<float>(std::abs(frame - 25)) / 8 - 0.4F);
  };
  const Clip truth = changed(right, faded);
  const Matched matched =
      match_clips({changed(left, faded), changed(truth, [](int frame, Rgb colour, Point position) {
                     return frame < 3 ? colour : all_at_once(colour, position);
                   })});
  EXPECT_LT(faults_of(matched.views[1], truth).worst_error, 1.5);
  EXPECT_EQ(mean_difference(matched.views[1][0], truth[0]), 0);
  EXPECT_EQ(matched.result.shots.size(), 1U);
}

TEST_F(MatchColour, IgnoresALampThatOneEyeSees) {
  const auto is_lamp = [](Point position) { return position.x > 0.5F && position.y < -0.2F; };
  const Clip lit = changed(right, [&](int frame, Rgb colour, Point position) {
    return frame / 5 % 2 == 1 && is_lamp(position) ? Rgb{1, 0.1F, 0.1F} : colour;
  });
  const auto covered = [&](int, Rgb colour, Point position) {
    return is_lamp(position) ? Rgb{} : colour;
  };
  const Matched matched = match_clips({left, changed(lit, second_camera)});
  expect_true_and_steady(changed(matched.views[1], covered), changed(right, covered));
}

TEST_F(MatchColour, TheReferenceMayBeTheRightViewOrTheMidpoint) {
  const Clip seen = changed(right, second_camera);
  const Clip left_as_seen = changed(left, second_camera);
  expect_true_and_steady(match_clips({left, seen}, {.rig = {.reference = {.view = 1}}}).views[0],
                         left_as_seen);

  const auto halfway = [](int, Rgb colour, Point position) {
    return mix(colour, all_at_once(colour, position), 0.5F);
  };
  const Matched matched = match_clips({left, seen}, {.rig = {.reference = {.midpoint = true}}});
  expect_true_and_steady(matched.views[0], changed(left, halfway));
  expect_true_and_steady(matched.views[1], changed(right, halfway));
}

TEST_F(MatchColour, EachClassicHelpsAndIsSteady) {
  const Clip seen = changed(right, second_camera);
  const double before = faults_of(seen, right).worst_error;
  for (const MatchMethod method :
       {MatchMethod::kmeans, MatchMethod::reinhard, MatchMethod::histogram, MatchMethod::mkl}) {
    const Faults faults =
        faults_of(match_clips({left, seen}, {.colour = {.method = method}}).views[1], right);
    EXPECT_LT(faults.worst_error, before / 2);
    // Pixels hop between the hard-edged clusters of kmeans even under a fixed table.
    EXPECT_LT(faults.worst_jump, method == MatchMethod::kmeans ? 0.5 : 0.2);
  }
}

TEST_F(MatchColour, TheThreadCountAndShortClipsChangeNothing) {
  for (const int length : {1, 2, 33, 34, frames}) {
    const Clip first(left.begin(), left.begin() + length);
    const Clip second = changed({right.begin(), right.begin() + length}, second_camera);
    const Matched alone = match_clips({first, second}, {}, 1);
    ASSERT_EQ(std::ssize(alone.views[1]), length);
    EXPECT_EQ(faults_of(match_clips({first, second}, {}, 4).views[1], alone.views[1]).worst_error,
              0);
  }
}

TEST_F(MatchColour, WorksWithNoSmoothingAtAll) {
  left.resize(6);
  right.resize(6);
  const Matched matched =
      match_clips({left, changed(right, second_camera)}, {.rig = {.smoothing = 0}});
  EXPECT_LT(faults_of(matched.views[1], right).worst_error, 1.0);
}

TEST_F(MatchColour, SaysSoWhereNothingCanBeLearnt) {
  const Clip black = changed(right, [](int, Rgb, Point) { return Rgb{}; });
  const Matched matched = match_clips({left, black});
  EXPECT_THAT(matched.messages, testing::HasSubstr("1.y4m: too little in common"));
  EXPECT_EQ(faults_of(matched.views[1], black).worst_error, 0);
  EXPECT_FALSE(matched.result.colour_difference);
}

}  // namespace
}  // namespace stereofuse::test
