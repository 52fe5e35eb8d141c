#include "pipeline/jobs/check/check.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"
#include "tests/pipeline/match/staged_take.hpp"
#include "tests/support/painted_frames.hpp"

namespace stereofuse::test {
namespace {

using enum DefectKind;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

constexpr Size size{384, 216};

/// Frames `first` to `first + count` of one eye, at most up to 66.
Clip part(sample::Eye eye, int count, int first = 0) {
  static const std::array eyes{scene_clip(sample::Eye::left, size, 66),
                               scene_clip(sample::Eye::right, size, 66)};
  const auto begin = eyes.at(eye == sample::Eye::left ? 0 : 1).begin() + first;
  return {begin, begin + count};
}
Clip left(int count = 1) {
  return part(sample::Eye::left, count);
}
Clip right(int count = 1, int first = 0) {
  return part(sample::Eye::right, count, first);
}

/// `source` takes pixels from the centre to where they are to come from.
Clip warped(Clip clip, const std::function<Point(Point)>& source) {
  constexpr Point centre = pixel_at({}, size);
  for (Proxy& picture : clip) {
    const Proxy before = picture;
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        picture(x, y) = before.interpolate(centre + source(point(x, y) - centre));
      }
    }
  }
  return clip;
}

Clip moved(Clip clip, Point by) {
  return warped(std::move(clip), [by](Point at) { return at - by; });
}

/// As from a rig in the hand. The scene's own glide is too even to show an offset in two seconds.
Clip shaken(Clip clip, int first = 0) {
  for (int frame = 0; frame < std::ssize(clip); ++frame) {
    const auto time = static_cast<float>(first + frame);
    const Point by{std::sin(0.5F * time) + std::sin(0.011F * time * time), std::sin(0.37F * time)};
    clip[frame] = moved({clip[frame]}, by * 3).front();
  }
  return clip;
}

CheckResult checked(const std::vector<Clip>& clips, CheckOptions options = {}) {
  const ScratchFolder folder;
  for (std::size_t view = 0; view < clips.size(); ++view) {
    options.input.sources.push_back(folder / fmt::format("{}.y4m", view));
    store_clip(clips[view], options.input.sources.back());
  }
  return check(options, {.threads = 2});
}

std::vector<DefectKind> kinds(const std::vector<Defect>& defects) {
  std::vector<DefectKind> found(defects.size());
  std::ranges::transform(defects, found.begin(), &Defect::kind);
  return found;
}

Verdict verdict(const CheckResult& result, DefectKind kind) {
  return result.verdicts.at(static_cast<std::size_t>(kind)).verdict;
}

TEST(Check, FindsACleanVideoFine) {
  const CheckResult result = checked({shaken(left(60)), shaken(right(60))});
  EXPECT_THAT(kinds(result.defects), IsEmpty());
  for (const DefectKind kind : {colour, vertical, sharpness, offset, mono, flicker}) {
    EXPECT_EQ(verdict(result, kind), Verdict::fine) << traits_of(kind).name;
  }
}

TEST(Check, NamesALocalDefectWithItsPlaceAndTime) {
  constexpr Point place = normalise({288, 130}, size);
  const CheckResult result =
      checked({left(60), changed(right(60),
                                 [&](int frame, Rgb seen, Point at) {
                                   return frame >= 30 && squared_length(at - place) < 0.02F
                                              ? seen * Rgb{1.15F, 0.8F, 0.9F}
                                              : seen;
                                 })},
              {.interval = 0.25});
  ASSERT_THAT(kinds(result.defects), ElementsAre(local)) << answer_of(result);
  const Defect& defect = result.defects[0];
  EXPECT_NEAR(defect.start_seconds, 1, 0.35);
  EXPECT_NEAR(defect.position.value()[0], 0.75, 0.08);
  EXPECT_NEAR(defect.position.value()[1], 0.6, 0.12);
}

TEST(Check, SaysThatItCouldNotCompareUnrelatedEyes) {
  const CheckResult result =
      checked({left(), changed(right(), [](int, Rgb, Point at) { return mottle(at * 3); })});
  ASSERT_THAT(kinds(result.defects), ElementsAre(overlap));
  EXPECT_THAT(answer_of(result), HasSubstr("could not compare"));
}

TEST(Check, IsNotMisledByALeaderAFadeOrACut) {
  const auto edited = [](Clip clip) {
    for (Proxy& picture : std::span(clip).subspan(40)) {
      cv::flip(as_mat(picture), as_mat(picture), 0);
    }
    return changed(std::move(clip), [](int frame, Rgb seen, Point) {
      return seen * clamp_unit(static_cast<float>(frame - 8) / 15);
    });
  };
  const CheckResult result = checked({edited(left(60)), edited(right(60))});
  EXPECT_THAT(kinds(result.defects), IsEmpty());
  EXPECT_EQ(result.shots.size(), 2U);
}

TEST(Check, KnowsNothingOfBlankFramesNorTheOffsetOfASceneAtRest) {
  const Clip blank(5, Proxy(size, Rgb::grey(0.4F)));
  for (const KindVerdict& said : checked({blank, blank}).verdicts) {
    EXPECT_EQ(said.verdict, Verdict::unknown) << traits_of(said.kind).name;
  }
  const CheckResult at_rest = checked({Clip(60, left()[0]), Clip(60, right()[0])});
  EXPECT_THAT(kinds(at_rest.defects), IsEmpty());
  EXPECT_EQ(verdict(at_rest, offset), Verdict::unknown);
}

TEST(Check, PlacesAChangeOfColourInTime) {
  const Clip tinted = changed(right(50), [](int frame, Rgb seen, Point) {
    return frame >= 10 && frame < 30 ? seen * Rgb{0.8F, 0.9F, 1} : seen;
  });
  const CheckResult result = checked({left(50), tinted}, {.interval = 5.0 / 30});
  ASSERT_THAT(kinds(result.defects), ElementsAre(colour, flicker));
  EXPECT_EQ(result.defects[0].first_frame, 10);
  EXPECT_EQ(result.defects[0].last_frame, 29);
  EXPECT_DOUBLE_EQ(result.defects[0].end_seconds, 1);
  EXPECT_EQ(result.defects[1].first_frame, 10);
  EXPECT_EQ(result.defects[1].last_frame, 30);
}

TEST(Check, TellsShiftRollZoomAndKeystoneApart) {
  const auto parts = [](const std::function<Point(Point)>& source) {
    const CheckResult result = checked({left(), warped(right(), source)});
    EXPECT_THAT(kinds(result.defects), ElementsAre(vertical));
    const VerticalParts found = result.defects.at(0).vertical_parts.value_or(VerticalParts());
    return std::array{found.shift, found.roll, found.zoom, found.keystone};
  };
  const auto near = [](const std::array<double, 4>& expected) {
    return testing::Pointwise(testing::DoubleNear(0.25), expected);
  };
  constexpr float degree = std::numbers::pi_v<float> / 180;
  EXPECT_THAT(parts([](Point at) { return at + Point{0, 4.32F}; }), near({2, 0, 0, 0}));
  EXPECT_THAT(parts([](Point at) { return at + Point{-at.y, at.x} * degree; }), near({0, 1, 0, 0}));
  EXPECT_THAT(parts([](Point at) { return at * 1.03F; }), near({0, 0, 3, 0}));
  EXPECT_THAT(parts([](Point at) { return at * (1 / (1 + 0.03F * at.x / 192)); }),
              near({0, 0, 0, 1.5}));
}

TEST(Check, NamesTheSofterEye) {
  Clip soft = left();
  cv::GaussianBlur(as_mat(soft[0]), as_mat(soft[0]), {}, 1.3);
  const CheckResult result = checked({soft, right()});
  ASSERT_THAT(kinds(result.defects), ElementsAre(sharpness));
  EXPECT_NEAR(result.defects[0].size, -1.3, 0.2);
  EXPECT_THAT(result.defects[0].description, HasSubstr("left eye"));
}

TEST(Check, MeasuresAnOffsetWhetherOrNotItIsUndoneFirst) {
  const std::vector clips{shaken(left(62)), shaken(right(62, 3), 3)};
  const CheckResult undone = checked(clips);
  ASSERT_THAT(kinds(undone.defects), ElementsAre(offset));
  EXPECT_NEAR(undone.defects[0].size, 3, 0.3);
  EXPECT_EQ(undone.defects[0].first_frame, 0);
  const KindVerdict as_paired =
      checked(clips, {.sync = {.automatic = false}}).verdicts.at(static_cast<int>(offset));
  EXPECT_EQ(as_paired.verdict, Verdict::defect);
  EXPECT_NEAR(as_paired.mean.value_or(0), 3, 0.3);
  EXPECT_THAT(checked(clips, {.sync = {.automatic = false, .offset_frames = {3}}}).defects,
              IsEmpty());
}

TEST(Check, TellsTheOrderOfTheEyesWhereverTheScreenIs) {
  for (const float shift : {-15.F, 0.F, 15.F}) {
    const Clip other = moved(right(), {shift, 0});
    EXPECT_EQ(verdict(checked({left(), other}), swapped), Verdict::fine) << shift;
    EXPECT_THAT(kinds(checked({other, left()}).defects), ElementsAre(swapped)) << shift;
  }
}

TEST(Check, CallsOnePictureMono) {
  const CheckResult result = checked({left(), left()});
  EXPECT_THAT(kinds(result.defects), ElementsAre(mono));
  EXPECT_EQ(verdict(result, swapped), Verdict::unknown);
  EXPECT_EQ(verdict(result, flicker), Verdict::not_applicable);
}

TEST(Check, ParallaxIsADefectOnlyAgainstABudget) {
  const std::vector forward{left(), moved(right(), {-0.04F * size.width, 0})};
  const CheckResult free = checked(forward);
  EXPECT_THAT(free.defects, IsEmpty());
  ASSERT_THAT(kinds(free.warnings), ElementsAre(near_parallax, window));
  EXPECT_NEAR(free.warnings[0].size, -5.1, 0.5);
  EXPECT_THAT(kinds(checked(forward, {.limits = {.budget = {{6, 1}}}}).defects),
              ElementsAre(window));
  EXPECT_THAT(
      kinds(checked({left(), right()}, {.limits = {.window = 2, .budget = {{2, 1}}}}).defects),
      ElementsAre(far_parallax));
}

TEST(Check, ComparesTheColoursOfMoreThanTwoViews) {
  const Clip dark = changed(right(), [](int, Rgb seen, Point) { return seen * 0.8F; });
  const CheckResult result = checked({left(), right(), dark});
  EXPECT_THAT(kinds(result.defects), ElementsAre(colour));
  EXPECT_EQ(verdict(result, vertical), Verdict::not_applicable);
}

TEST(Check, DoesNotCallColoursFineWhereAViewWasNotCompared) {
  const Clip elsewhere{paint_proxy(size, [](Point position) { return mottle(position); })};
  EXPECT_EQ(verdict(checked({left(), right(), elsewhere}), colour), Verdict::unknown);
  EXPECT_EQ(verdict(checked({left(), right(), right()}), colour), Verdict::fine);
}

TEST(SwapWatch, MatchWarnsOfSwappedEyesAlone) {
  for (const MatchOptions& options :
       {MatchOptions{}, MatchOptions{.rig = {.reference = {.view = 1}}},
        MatchOptions{.alignment = {.automatic = false}}}) {
    EXPECT_THAT(match_clips({right(2), left(2)}, options).messages, HasSubstr("look swapped"));
    EXPECT_THAT(match_clips({left(2), right(2)}, options).messages, Not(HasSubstr("swapped")));
  }
}

}  // namespace
}  // namespace stereofuse::test
