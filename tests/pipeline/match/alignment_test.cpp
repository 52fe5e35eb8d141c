#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "core/statistics.hpp"
#include "fusion/flow/corner_tracks.hpp"
#include "tests/pipeline/match/staged_take.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"

namespace stereofuse::test {
namespace {

constexpr Size alignment_size{320, 180};
constexpr float shape = 180.F / 320;
/// The right eye's lead at the top and the bottom of the picture, in pixels.
constexpr float far_parallax = -3;
constexpr float near_parallax = 6;

/// A camera's fault, as where in the true picture each of its pixels looks.
struct Knock {
  float shift_pixels = 0;
  float roll = 0;
  float zoom = 1;

  Point operator()(Point position) const {
    return Point{position.x - roll * position.y * shape, position.y + roll * position.x / shape} *
               zoom +
           Point{0, 2 * shift_pixels / alignment_size.height};
  }
};

/// A slope of texture that pans slowly, through a knock for each frame.
Clip video(
    int frames, bool right_eye,
    const std::function<Knock(int)>& knock = [](int) { return Knock{}; }) {
  Clip clip;
  for (int frame = 0; frame < frames; ++frame) {
    clip.push_back(paint_proxy(alignment_size, [&, fault = knock(frame)](Point position) {
      const Point at = fault(position);
      const float parallax = right_eye ? std::lerp(far_parallax, near_parallax, (at.y + 1) / 2) *
                                             2 / alignment_size.width
                                       : 0;
      const Point seen{at.x + parallax + 0.002F * static_cast<float>(frame), at.y * shape};
      return mix(mottle(seen), mottle(seen * 6, 1), 0.4F);
    }));
  }
  return clip;
}

struct Disparity {
  float vertical = 0;  ///< The size that nine in ten stay within, in pixels.
  float far = 0;
  float near = 0;
};

Disparity disparity_of(const Matched& matched, int frame) {
  std::vector<float> across;
  std::vector<float> down;
  for (const PointMatch& match : track_corners(matched.views[0][frame].map(luma),
                                               matched.views[1][frame].map(luma), nullptr, 300)) {
    const Point apart =
        pixel_at(match.first, alignment_size) - pixel_at(match.second, alignment_size);
    across.push_back(apart.x);
    down.push_back(std::abs(apart.y));
  }
  EXPECT_GT(down.size(), 100U);
  return {quantile(down, 0.9), quantile(across, 0.02), quantile(across, 0.98)};
}

Knock knocked(int /*frame*/) {
  return {4, 0.025F, 0.96F};
}

bool same_pictures(const Clip& first, const Clip& second) {
  return std::ranges::equal(first, second, [](const Proxy& a, const Proxy& b) {
    return std::ranges::equal(a.pixels(), b.pixels());
  });
}

const MatchOptions geometry_only{.colour = {.method = MatchMethod::none}};

TEST(MatchAlignment, MendsAKnockedPairAndKeepsItsDepth) {
  for (const int reference : {0, 1}) {
    const Matched matched = match_clips({video(3, false), video(3, true, knocked)},
                                        {.rig = {.reference = {reference}}});
    const Disparity left_over = disparity_of(matched, 2);
    EXPECT_LT(left_over.vertical, 0.3);
    EXPECT_NEAR(left_over.near - left_over.far, near_parallax - far_parallax, 1.5);
    EXPECT_NEAR(left_over.near + left_over.far, near_parallax + far_parallax, 1);
    EXPECT_EQ(matched.views[1][0].size(), alignment_size);
    EXPECT_LT(matched.result.shots[0].zoom, 1.15);
    ASSERT_TRUE(matched.result.vertical_disparity);
    EXPECT_GT(matched.result.vertical_disparity->before, 2.5);
    EXPECT_LT(matched.result.vertical_disparity->after, 0.2);
  }
}

TEST(MatchAlignment, AKnockedPairMatchesInColourAsWellAsATrueOne) {
  const auto difference_left = [](const Clip& right) {
    const Clip seen = changed(
        right, [](int, Rgb colour, Point position) { return all_at_once(colour, position); });
    return match_clips({video(3, false), seen}).result.colour_difference.value().after;
  };
  EXPECT_LT(difference_left(video(3, true, [](int) { return Knock{14, 0.06F, 0.9F}; })),
            difference_left(video(3, true)) + 0.2);
}

TEST(MatchAlignment, APairWithinHalfAPixelIsNotResampled) {
  const std::vector<Clip> clips{video(25, false), video(25, true, [](int) { return Knock{0.3F}; })};
  MatchOptions untouched = geometry_only;
  untouched.alignment.automatic = false;
  const Matched expected = match_clips(clips, untouched);
  const Matched matched = match_clips(clips, geometry_only);
  EXPECT_TRUE(same_pictures(matched.views[0], expected.views[0]));
  EXPECT_TRUE(same_pictures(matched.views[1], expected.views[1]));
}

TEST(MatchAlignment, ASteadyRigGetsOneWarp) {
  // The left eye stands still, so any change of its warp would show as a change of its picture.
  const auto flickering = [](int frame, Rgb colour, Point position) {
    return colour + (mottle(position * 9, frame) - Rgb::grey(0.5F)) * 0.05F;
  };
  const Matched matched = match_clips(
      {Clip(70, video(1, false)[0]), changed(Clip(70, video(1, true, knocked)[0]), flickering)},
      geometry_only);
  EXPECT_GT(matched.result.shots[0].zoom, 1.02);
  EXPECT_TRUE(same_pictures(matched.views[0], Clip(70, matched.views[0][0])));
}

TEST(MatchAlignment, FollowsAMountThatSags) {
  const Matched matched = match_clips(
      {video(91, false), video(91, true,
                               [](int frame) {
                                 return Knock{
                                     2 + 0.1F * static_cast<float>(std::clamp(frame - 30, 0, 50))};
                               })},
      geometry_only);
  for (const int frame : {15, 60, 75, 90}) {
    EXPECT_LT(disparity_of(matched, frame).vertical, 0.7) << frame;
  }
}

TEST(MatchAlignment, FollowsAStabilisersWobbleOnEveryFrame) {
  const auto wobble = [](int frame) {
    const float phase = 0.42F * static_cast<float>(frame);
    return Knock{3 * std::sin(phase), 0.006F * std::cos(1.3F * phase)};
  };
  const Matched matched = match_clips({video(40, false), video(40, true, wobble)}, geometry_only);
  for (int frame = 0; frame < 40; frame += 3) {
    EXPECT_LT(disparity_of(matched, frame).vertical, 0.5) << frame;
  }
  EXPECT_GT(matched.result.vertical_disparity.value().before, 1);
}

TEST(MatchAlignment, AMeshTakesWhatNoRigExplains) {
  const Clip straight = video(1, true);
  const Clip wavy = changed(straight, [&](int, Rgb, Point at) {
    return straight[0].interpolate(pixel_at(at, alignment_size) +
                                   Point{0, 1.2F * std::cos(4 * at.x)});
  });
  EXPECT_LT(disparity_of(match_clips({video(1, false), wavy}, geometry_only), 0).vertical, 0.5);
}

TEST(MatchAlignment, LetterboxBarsStayLevel) {
  const auto boxed = [](int, Rgb colour, Point at) {
    return std::abs(at.y) > 0.78F ? Rgb() : colour;
  };
  const Matched matched = match_clips(
      {changed(video(2, false), boxed), changed(video(2, true, knocked), boxed)}, geometry_only);
  EXPECT_LT(matched.result.vertical_disparity.value().after, 0.3);
  for (const Clip& view : matched.views) {
    for (const int x : {2, 160, 317}) {
      EXPECT_LT(luma(view[1](x, 18)) + luma(view[1](x, 161)), 0.02) << x;
      EXPECT_GT(std::min(luma(view[1](x, 22)), luma(view[1](x, 157))), 0.05) << x;
    }
  }
}

TEST(MatchAlignment, NamesTheFlipThatAnEyeNeeds) {
  const Clip upright = video(1, true);
  for (const auto& [sign, word] :
       {std::pair(Point{-1, -1}, "right:hv"), std::pair(Point{-1, 1}, "right:h,")}) {
    const Clip turned = changed(upright, [&, by = sign](int, Rgb, Point at) {
      return upright[0].interpolate(pixel_at({at.x * by.x, at.y * by.y}, alignment_size));
    });
    EXPECT_THAT(match_clips({video(1, false), turned}, geometry_only).messages,
                testing::HasSubstr(word));
  }
}

TEST(MatchAlignment, WallpaperCannotFoolIt) {
  const auto papered = [](const Knock& knock) {
    return [knock](int, Rgb colour, Point position) {
      const Point at = knock(position);
      return at.x < 0.4F
                 ? Rgb::grey(0.5F + 0.3F * std::sin(at.x * 70) * std::sin(at.y * 70 * shape))
                 : colour;
    };
  };
  // The knock is two thirds of the paper's period, so the nearest correlation is the wrong one.
  const Knock knock{9.5F};
  const Matched matched =
      match_clips({changed(video(2, false), papered({})),
                   changed(video(2, true, [&](int) { return knock; }), papered(knock))},
                  geometry_only);
  EXPECT_NEAR(matched.result.vertical_disparity.value().before, 9.5, 0.3);
}

TEST(MatchAlignment, WithTooFewMatchesItSaysSoAndMovesNothing) {
  const Clip sky{paint_proxy(alignment_size, [](Point position) {
    return Rgb::grey(0.5F + 0.3F * std::sin(3 * position.x + 2 * position.y));
  })};
  const Matched matched = match_clips({sky, sky}, geometry_only);
  EXPECT_THAT(matched.messages, testing::HasSubstr("too few points match"));
  EXPECT_FALSE(matched.result.vertical_disparity);
  EXPECT_EQ(matched.result.shots[0].zoom, 1);
}

TEST(MatchAlignment, CanBeSetByHand) {
  MatchOptions options = geometry_only;
  options.alignment.manual = {.shift = 4, .roll = 0.025 * 180 / std::numbers::pi, .zoom = 0.96};
  EXPECT_LT(
      disparity_of(match_clips({video(1, false), video(1, true, knocked)}, options), 0).vertical,
      0.3);
  options.alignment.manual->shift = 100;
  EXPECT_THROW(match_clips({video(1, false), video(1, true)}, options), UsageError);
}

TEST(MatchAlignment, ConvergenceMovesTheSceneAgainstTheScreen) {
  const std::vector<Clip> clips{video(2, false), video(2, true)};
  for (const int reference : {0, 1}) {
    MatchOptions options = geometry_only;
    options.rig.reference.view = reference;
    options.alignment.convergence.percent = 2;
    EXPECT_NEAR(disparity_of(match_clips(clips, options), 1).far,
                far_parallax - 0.02 * alignment_size.width, 0.8);
    options.alignment.convergence = {.automatic = true};
    const Matched matched = match_clips(clips, options);
    EXPECT_NEAR(disparity_of(matched, 1).near, 0, 0.4);
    EXPECT_NEAR(matched.result.shots[0].convergence_percent,
                100 * near_parallax / alignment_size.width, 0.3);
  }
}

TEST(MatchAlignment, AMaskKeepsAnOverlayOutOfEveryEstimate) {
  // The overlay fills most of the picture, alike in both eyes, and would win every vote.
  const auto overlaid = [](int, Rgb colour, Point position) {
    return position.x < 0.2F ? mottle(position * 5, 2) : colour;
  };
  const auto darker = [](int, Rgb colour, Point position) {
    return warmer_and_darker(colour, position);
  };
  const std::vector<Clip> clips{
      changed(video(2, false), overlaid),
      changed(changed(video(2, true, [](int) { return Knock{3}; }), darker), overlaid)};
  const ScratchFolder folder;
  folder.write("mask.pgm", "P5 5 1 255\n" + std::string("\xff\xff\xff\0\0", 5));
  const MatchResult masked = match_clips(clips, {.exclusion_masks = {folder / "mask.pgm"}}).result;
  EXPECT_NEAR(masked.vertical_disparity.value().before, 3, 0.2);
  EXPECT_GT(masked.colour_difference.value().before, 7);
  EXPECT_LT(masked.colour_difference.value().after, 1);
  EXPECT_LT(match_clips(clips).result.vertical_disparity.value().before, 1);

  folder.write("white.pgm", "P5 2 1 255\n\xff\xff");
  EXPECT_THROW(match_clips(clips, {.exclusion_masks = {folder / "white.pgm"}}), FileError);
}

}  // namespace
}  // namespace stereofuse::test
