#include "stereo/defects/defect_tracker.hpp"

#include <gmock/gmock.h>

namespace stereofuse::test {
namespace {

using Readings = std::vector<std::optional<double>>;

/// One shot at 10 frames a second, with a reading for each second.
DefectTracker::Findings track(DefectKind kind, const Readings& readings) {
  DefectTracker tracker(kind, {.colour = 2}, 10);
  for (int frame = 0; frame < 10 * std::ssize(readings); ++frame) {
    const bool is_analysed = frame % 10 == 0;
    FrameFigures figures{frame};
    figures.*traits_of(kind).figure = is_analysed ? readings[frame / 10] : std::nullopt;
    tracker.add({.index = frame, .starts_shot = frame == 0, .is_analysed = is_analysed}, figures);
  }
  return tracker.finish();
}

TEST(DefectTracker, OneBadReadingCountsOnlyWhereThereIsNoOther) {
  EXPECT_EQ(track(DefectKind::colour, {1, 1, 3, 1}).verdict.verdict, Verdict::fine);
  EXPECT_EQ(track(DefectKind::colour, {3}).verdict.verdict, Verdict::defect);
}

TEST(DefectTracker, AFigureThatHoversAboutItsLimitMakesOneStretch) {
  const auto stretches = track(DefectKind::colour, {1, 2.2, 1.9, 2.6, 1.9, 2.1, 1}).stretches;
  ASSERT_EQ(stretches.size(), 1U);
  EXPECT_EQ(stretches[0].first_frame, 10);
  EXPECT_EQ(stretches[0].last_frame, 59);
  EXPECT_DOUBLE_EQ(stretches[0].size, 2.3);
  EXPECT_EQ(stretches[0].worst_frame, 30);
}

TEST(DefectTracker, AStretchDoesNotReachOverTimesThatAreWithinTheLimit) {
  EXPECT_EQ(track(DefectKind::colour, {2.3, 1.8, 1.8, 2.1, 1.8}).verdict.verdict, Verdict::fine);
  const auto stretches = track(DefectKind::colour, {3, 3, 1.9, 1.9, 1.9, 3, 3, 1.9}).stretches;
  ASSERT_EQ(stretches.size(), 2U);
  EXPECT_EQ(stretches[0].last_frame, 19);
  EXPECT_EQ(stretches[1].last_frame, 69);
  EXPECT_EQ(track(DefectKind::swapped, {4, 1, 2, 4, 1}).stretches.at(0).last_frame, 49);
}

TEST(DefectTracker, EachEyesSoftnessIsItsOwnStretch) {
  EXPECT_EQ(track(DefectKind::sharpness, {1, 1, -1, -1}).stretches.size(), 2U);
}

TEST(DefectTracker, ScantOrWeakEvidenceIsUnknown) {
  EXPECT_EQ(track(DefectKind::vertical, {0.1, {}, {}, {}}).verdict.verdict, Verdict::unknown);
  EXPECT_EQ(track(DefectKind::swapped, {-1, 1, -2}).verdict.verdict, Verdict::unknown);
  EXPECT_EQ(track(DefectKind::swapped, {-5, -4, -2}).verdict.verdict, Verdict::fine);
}

TEST(ParallaxBudget, NeverMakesTheEyesDiverge) {
  // A 400-inch screen is 8855 mm wide, and eyes are 63 mm apart.
  EXPECT_NEAR(budget_for_screen(400).far, 0.711, 0.001);
  EXPECT_NEAR(budget_for_screen(24).far, 2.95, 0.01);
}

}  // namespace
}  // namespace stereofuse::test
