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

TEST_F(Drift, DroppedFramesAreAWarningAndNoDrift) {
  const Aim skipping = [aim = hand_held()](double time) {
    return aim(time < 35 ? time : time + 0.2);
  };
  const ViewSync found = sync({.seconds = 60}, {.seconds = 60, .aim = skipping});
  EXPECT_EQ(found.offset_frames, 0);
  EXPECT_EQ(found.clock.speed, 1);
  EXPECT_THAT(messages, testing::HasSubstr("slips"));
}

}  // namespace
}  // namespace stereofuse::test
