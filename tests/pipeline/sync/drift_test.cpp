#include <gmock/gmock.h>

#include "tests/pipeline/sync/recorded_event.hpp"

namespace stereofuse::test {
namespace {

class Drift : public SyncTest {
 protected:
  static constexpr double twenty_minutes = 1200;
  /// A camera that takes 29.83 frames a second and calls it 30.
  static constexpr ViewClock slow{21.37, 29.83 / 30};

  static void expect_in_step(const ViewSync& found, const ViewClock& planted, double seconds) {
    for (const double time : {planted.start, seconds}) {
      EXPECT_NEAR(30 * found.clock.view_time(time), 30 * planted.view_time(time), 0.2) << time;
    }
  }
};

TEST_F(Drift, IsFollowedForTwentyMinutesByAudioAndByPicture) {
  const auto first = record({.seconds = twenty_minutes, .noise = bustle()});
  const auto second = record({.clock = slow, .seconds = twenty_minutes, .noise = bustle()});
  const ViewSync heard = sync_files({first, second})[1];
  EXPECT_EQ(heard.basis, SyncBasis::audio);
  expect_in_step(heard, slow, twenty_minutes);

  ffmpeg("-i " + second.string() + " -an -c copy mute.mov");
  const ViewSync seen = sync_files({first, "mute.mov"})[1];
  EXPECT_EQ(seen.basis, SyncBasis::picture);
  expect_in_step(seen, slow, twenty_minutes);

  const ViewSync reversed = sync_files({"mute.mov", first})[1];
  expect_in_step(reversed, {slow.view_time(0), 1 / slow.speed}, twenty_minutes);
  EXPECT_EQ(messages, "");
}

TEST_F(Drift, IsFoundInAShortTakeThatStartsInStep) {
  const ViewClock fast{0, 1.004};
  for (const Noise& noise : {bustle(), Noise()}) {
    const ViewSync found =
        sync({.seconds = 30, .noise = noise}, {.clock = fast, .seconds = 30, .noise = noise});
    EXPECT_EQ(found.offset_frames, 0);
    expect_in_step(found, fast, 30);
  }
}

TEST_F(Drift, IsNotInvented) {
  const auto first = record({.seconds = 120, .noise = bustle()});
  for (const Noise& noise : {bustle(), Noise()}) {
    const ViewSync found =
        sync_files({first, record({.clock = {1.21}, .seconds = 120, .noise = noise})})[1];
    EXPECT_NEAR(found.offset_frames, 36.3, 0.15);
    EXPECT_EQ(found.clock.speed, 1);
  }
  EXPECT_EQ(messages, "");
}

TEST_F(Drift, EverySlipIsFoundWithItsTimeAndSize) {
  const ViewClock planted{0.5, 1, {{14.015, 3}, {35.015, 2.0 / 30}}};
  for (const Noise& noise : {bustle(), Noise()}) {
    const auto steady = record({.seconds = 60, .noise = noise});
    const auto slipping = record({.clock = planted, .seconds = 55, .noise = noise});
    const ViewSync found = sync_files({steady, slipping})[1];
    EXPECT_EQ(found.clock.speed, 1);
    ASSERT_EQ(found.clock.slips.size(), 2U);
    for (std::size_t i = 0; i < 2; ++i) {
      EXPECT_NEAR(found.clock.slips[i].at, planted.slips[i].at, 0.3);
      EXPECT_NEAR(found.clock.slips[i].lost, planted.slips[i].lost, 0.01);
    }
    const ViewClock reversed = sync_files({slipping, steady})[1].clock;
    for (const double time : {5, 25, 50}) {
      EXPECT_NEAR(reversed.view_time(time), planted.common_time(time), 0.01) << time;
    }
  }
}

TEST_F(Drift, ThePictureOverrulesAudioThatLagsIt) {
  const Noise late = [noise = bustle()](double time) { return noise(time - 0.1); };
  const ViewSync found =
      sync({.seconds = 12, .noise = bustle()}, {.clock = {0.5}, .seconds = 12, .noise = late});
  EXPECT_EQ(found.basis, SyncBasis::picture);
  EXPECT_NEAR(found.offset_frames, 15, 0.15);
}

TEST_F(Drift, AGapIsShownFlatOrCut) {
  const InputOptions input{{video("a.mp4", {.frames = 20}), video("b.mp4", {.frames = 10})}};
  const std::vector<ViewClock> clocks{{}, {0, 1, {{4.5 / 30, 10.0 / 30}}}};
  const Video cut = read(input, {.clocks = clocks});
  EXPECT_THAT(cut.numbers(0), testing::ElementsAre(0, 1, 2, 3, 4, 15, 16, 17, 18, 19));
  EXPECT_EQ(cut.numbers(1), counting(0, 10));
  const Video flat = read(input, {.clocks = clocks, .pairing = {GapHandling::flat}});
  ASSERT_EQ(flat.numbers(0), counting(0, 20));
  for (const FrameSet& set : flat.sets) {
    EXPECT_EQ(set.timing.missing_views.size(), set.index >= 5 && set.index < 15 ? 1U : 0U);
  }
  EXPECT_EQ(flat.numbers(1).back(), 9);
}

}  // namespace
}  // namespace stereofuse::test
