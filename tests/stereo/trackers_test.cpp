#include <gmock/gmock.h>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <utility>
#include <vector>
#include "core/colour/lab.hpp"
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/colour/colour_tracker.hpp"
#include "stereo/colour/gain_smoother.hpp"
#include "stereo/sharpness/sharpness_tracker.hpp"
#include "stereo/shots/shot_window.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"

namespace stereofuse::test {
namespace {

TEST(Schedule, CountsInSecondsAtAnyRate) {
  for (const int rate : {24, 60, 240}) {
    const Schedule schedule = plan_schedule(rate, 4);
    EXPECT_EQ(schedule.refit_interval, rate);
    EXPECT_EQ(schedule.analysis_interval, rate / 3);
    EXPECT_EQ(schedule.window, 4 * rate);
  }
}

TEST(ShotWindow, OffersTheAnalysesAroundEachIntervalButNoneAcrossACut) {
  ShotWindow<SharpnessEvidence> window({.analysis_interval = 2, .refit_interval = 4, .window = 6});
  for (int frame = 0; frame < 18; ++frame) {
    window.push(std::make_shared<SharpnessEvidence>(
        FrameRole{frame, frame == 0 || frame == 14, false, frame % 2 == 0}));
  }
  std::map<int, std::vector<std::int64_t>> offered;
  for (int frame = 0; frame < 18; ++frame) {
    const auto step = window.pop();
    EXPECT_FLOAT_EQ(step.fraction, static_cast<float>((frame < 14 ? frame : frame - 14) % 4) / 4);
    for (const SharpnessEvidence* analysis : step.analyses) {
      offered[frame].push_back(analysis->role.index);
    }
  }
  EXPECT_EQ(offered, (decltype(offered){
                         {0, {0, 2, 4}}, {4, {2, 4, 6, 8}}, {8, {6, 8, 10, 12}}, {14, {14, 16}}}));
}

TEST(ShotTracker, FindsACutButNotAPanOrAFlash) {
  ShotTracker tracker(4, std::vector<ExclusionMask>(2));
  std::vector<int> cuts;
  std::vector<int> analysed;
  for (int frame = 0; frame < 12; ++frame) {
    const Proxy picture = paint_proxy({96, 54}, [&](Point at) {
      return mottle(at + Point{0.02F * static_cast<float>(frame), 0}, frame / 6) *
             (frame == 2 ? 1.F : 0.7F);
    });
    const FrameRole role = tracker.next(std::array{picture, picture});
    cuts.insert(cuts.end(), role.starts_shot ? 1 : 0, frame);
    analysed.insert(analysed.end(), role.is_analysed ? 1 : 0, frame);
  }
  EXPECT_THAT(cuts, testing::ElementsAre(0, 6));
  EXPECT_THAT(analysed, testing::ElementsAre(0, 4, 6, 10));
}

TEST(ShotTracker, AnalysesEachHalvingOfAFadeAndSaysSo) {
  ShotTracker tracker(100, std::vector<ExclusionMask>(2));
  std::vector<int> fading;
  for (int frame = 0; frame < 8; ++frame) {
    const Proxy picture = paint_proxy({96, 54}, [&](Point at) {
      return mottle(at) * std::pow(0.77F, static_cast<float>(frame));
    });
    const FrameRole role = tracker.next(std::array{picture, picture});
    EXPECT_EQ(role.is_analysed, role.is_fading);
    fading.insert(fading.end(), role.is_fading ? 1 : 0, frame);
  }
  EXPECT_THAT(fading, testing::ElementsAre(0, 3, 6));
}

/// A mottled wall, and the same as `camera` records it.
std::shared_ptr<ColourEvidence> evidence_of(FrameRole role, const std::function<Rgb(Rgb)>& camera) {
  ColourPairs pairs;
  for (int i = 0; i < 600; ++i) {
    const Point at = normalise(point(i % 30, i / 30), {30, 20});
    pairs.push_back({{mottle(at), at}, {camera(mottle(at)), at}});
  }
  return std::make_shared<ColourEvidence>(
      role, std::vector<ColourPairs>{pairs},
      std::vector<ColourPairs>(role.is_analysed ? 1 : 0, pairs));
}

TEST(ColourTracker, RefitsEarlyInAShotThenOnceASecondAndBeforeAFade) {
  ColourTracker tracker({}, {}, plan_schedule(12, 4));
  for (int frame = 0; frame < 64; ++frame) {
    tracker.push(evidence_of({frame, frame == 0, false, frame % 4 == 0, frame == 48},
                             [](Rgb colour) { return colour * 0.8F; }));
  }
  std::vector<int> refits;
  std::shared_ptr<const ColourModel> last;
  for (int frame = 0; frame < 64; ++frame) {
    const FrameColour colour = tracker.pop().at(1);
    if (const auto before = std::exchange(last, colour.to); before && before != colour.to) {
      EXPECT_EQ(colour.from, before);
      refits.push_back(frame);
    }
  }
  EXPECT_THAT(refits, testing::ElementsAre(4, 12, 24, 36, 44, 56));
}

TEST(ColourTracker, FollowsAJumpInExposureOnTheFrameThatItHappens) {
  const Schedule schedule = plan_schedule(12, 4);
  ColourTracker tracker({}, {}, schedule);
  const auto camera = [](int frame, Rgb colour) {
    return exposed(colour, Rgb{-0.3F, -0.4F, -0.6F} - Rgb::grey(frame < 7 ? 0 : 0.5F));
  };
  for (int frame = 0; frame < 14; ++frame) {
    tracker.push(
        evidence_of({frame, frame == 0, false, frame % 4 == 0}, std::bind_front(camera, frame)));
  }
  const Rgb skin{0.6F, 0.45F, 0.4F};
  for (int frame = 0; frame < 14; ++frame) {
    const Rgb corrected = tracker.pop().at(1).applied(camera(frame, skin), {});
    EXPECT_LT(ciede2000(lab_from_srgb(corrected), lab_from_srgb(skin)), 0.5) << frame;
  }
}

/// The share of a jump in gain, measured with this uncertainty, that its own frame gets.
float share_followed(float jump, float uncertainty) {
  constexpr int radius = 3;
  GainSmoother smoother(radius);
  for (int frame = 0; frame <= 2 * radius; ++frame) {
    smoother.push(frame < radius ? FrameGain{Rgb::grey(1), 0.001F}
                                 : FrameGain{Rgb::grey(1 + jump), uncertainty},
                  frame == 0);
  }
  for (int frame = 0; frame < radius; ++frame) {
    smoother.pop();
  }
  return (smoother.pop().g - 1) / jump;
}

TEST(GainSmoother, FollowsAClearChangeWithoutLagAndHoldsThroughADoubtfulOne) {
  for (const float jump : {-0.2F, -0.04F, 0.04F, 0.2F}) {
    for (const float uncertainty : {0.001F, 0.003F, 0.006F}) {
      EXPECT_NEAR(share_followed(jump, uncertainty), 1, 0.02) << jump << " +- " << uncertainty;
    }
    EXPECT_NEAR(share_followed(jump, 0.06F), 0, 0.02) << jump;
  }
}

TEST(GainSmoother, SmoothsAwayOnlyTheJitterThatItIsGiven) {
  const auto share_kept = [](float swing, float jitter) {
    GainSmoother smoother(3, jitter);
    for (int frame = 0; frame < 8; ++frame) {
      smoother.push(FrameGain{Rgb::grey(frame % 2 == 0 ? 1 : 1 + swing), 0.0005F}, frame == 0);
    }
    std::array<float, 5> gains{};
    std::ranges::generate(gains, [&] { return smoother.pop().g; });
    return (gains[3] - gains[4]) / swing;
  };
  EXPECT_NEAR(share_kept(0.002F, 0), 1, 0.05);
  EXPECT_NEAR(share_kept(0.002F, 0.005F), 0, 0.05);
  EXPECT_NEAR(share_kept(0.02F, 0.005F), 1, 0.05);
}

TEST(SharpnessTracker, TakesTheMedianWithinItsLimitAndStartsAfreshAtACut) {
  SharpnessTracker tracker(2, 100, {.analysis_interval = 1, .refit_interval = 3, .window = 9});
  const std::array<float, 6> pixels{1, 9, 1, -5, -5, -5};
  for (int frame = 0; frame < 6; ++frame) {
    tracker.push(std::make_shared<SharpnessEvidence>(FrameRole{frame, frame % 3 == 0, false, true},
                                                     pixels[frame] / 100));
  }
  for (int frame = 0; frame < 6; ++frame) {
    EXPECT_FLOAT_EQ(tracker.pop(), frame < 3 ? 0.01F : -0.02F);
  }
}

}  // namespace

}  // namespace stereofuse::test
