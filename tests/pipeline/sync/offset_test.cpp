#include <gmock/gmock.h>

#include <cmath>

#include "tests/pipeline/sync/recorded_event.hpp"

namespace stereofuse::test {
namespace {

using Offset = SyncTest;

ViewClock frames_late(double frames) {
  return {frames / 30};
}

testing::AssertionResult is(const ViewSync& sync, SyncBasis basis, double frames = 0,
                            double tolerance = 0) {
  if (sync.basis == basis && std::abs(sync.offset_frames - frames) <= tolerance &&
      sync.clock.speed == 1) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << sync.offset_frames << " frames at speed " << sync.clock.speed << ", basis "
         << static_cast<int>(sync.basis);
}

float with_lamp(float grey, double time, Point position) {
  const bool is_lit = std::sin(17 * time) + std::sin(7.3 * time) > 0;
  return is_lit && squared_length(position - Point{0.3F, 0.2F}) < 0.05F ? 1 : grey;
}

float with_flicker(float grey, double time, Point /*position*/) {
  return grey * static_cast<float>(0.85 + 0.15 * std::sin(63 * time));
}

float with_fade(float grey, double time, Point /*position*/) {
  return grey * static_cast<float>(std::clamp(std::abs(time - 3) - 0.3, 0.0, 1.0));
}

TEST_F(Offset, AudioGivesAFractionOfAFrame) {
  for (const double frames : {12.3, -40.6}) {
    const ViewSync found = sync({.aim = on_tripod(), .noise = bustle()},
                                {frames_late(frames), 6, on_tripod(), bustle(), {}, "-c:a aac"});
    EXPECT_TRUE(is(found, SyncBasis::audio, frames, 0.05));
    EXPECT_NEAR(found.residual_frames, frames - std::round(frames), 0.05);
  }
}

TEST_F(Offset, MotionGivesAFractionOfAFrame) {
  for (const double frames : {1.0, 7.4, -33.7}) {
    EXPECT_TRUE(is(sync({}, {frames_late(frames)}), SyncBasis::picture, frames, 0.15));
  }
}

TEST_F(Offset, MotionStandsInForAudioThatSaysNothing) {
  const Noise tone = [](double time) { return static_cast<float>(0.3 * std::sin(2765 * time)); };
  EXPECT_TRUE(is(sync({.noise = tone}, {.clock = frames_late(9), .noise = tone}),
                 SyncBasis::picture, 9, 0.15));
  EXPECT_TRUE(is(sync({.noise = bustle(1)}, {.clock = frames_late(9), .noise = bustle(2)}),
                 SyncBasis::picture, 9, 0.15));
}

TEST_F(Offset, WidensItsSearchUnlessARangeIsGiven) {
  const auto first = record({.seconds = 60, .noise = bustle()});
  const auto heard = record({.clock = {29.9}, .noise = bustle()});
  const auto seen = record({.clock = {29.9}});
  const auto later = record({.clock = {50}});
  EXPECT_TRUE(is(sync_files({first, heard})[1], SyncBasis::audio, 897, 0.05));
  EXPECT_TRUE(is(sync_files({seen, first})[1], SyncBasis::picture, -897, 0.15));
  EXPECT_TRUE(is(sync_files({first, later})[1], SyncBasis::picture, 1500, 0.15));
  EXPECT_EQ(messages, "");
  EXPECT_TRUE(is(sync_files({first, later}, {.range = 55})[1], SyncBasis::picture, 1500, 0.15));
  EXPECT_TRUE(is(sync_files({first, heard}, {.range = 25})[1], SyncBasis::no_evidence));
  EXPECT_THAT(messages, testing::HasSubstr("sync-range"));
}

TEST_F(Offset, SilentViewsOfOneLengthAreNotReadPastTheUsualRange) {
  const auto first = record({.seconds = 52});
  const auto later = record({.clock = {42}, .seconds = 52});
  EXPECT_TRUE(is(sync_files({first, later})[1], SyncBasis::no_evidence));
  EXPECT_THAT(messages, testing::HasSubstr("sync-range"));
  EXPECT_TRUE(is(sync_files({first, later}, {.range = 45})[1], SyncBasis::picture, 1260, 0.15));
}

TEST_F(Offset, EachOfSeveralViewsHasItsOwn) {
  const std::vector<ViewSync> found =
      sync_files({record({.noise = bustle()}), record({.clock = frames_late(5), .noise = bustle()}),
                  record({frames_late(-20)}), record({.aim = hand_held(1)})});
  EXPECT_TRUE(is(found[0], SyncBasis::not_needed));
  EXPECT_TRUE(is(found[1], SyncBasis::audio, 5, 0.05));
  EXPECT_TRUE(is(found[2], SyncBasis::picture, -20, 0.15));
  EXPECT_TRUE(is(found[3], SyncBasis::no_evidence));
}

TEST_F(Offset, APairInStepStaysExactlySo) {
  EXPECT_TRUE(is(sync({}, {}), SyncBasis::picture));
  EXPECT_TRUE(
      is(sync({.noise = bustle()}, {.clock = {0.002}, .noise = bustle()}), SyncBasis::audio));
  for (const char* rate : {"24", "25", "50", "60"}) {
    EXPECT_TRUE(is(sync({}, {.options = std::string("-vf fps=") + rate}), SyncBasis::picture))
        << rate;
  }
}

TEST_F(Offset, ATinyOneCostsNoFrame) {
  const auto first = record({.seconds = 3, .noise = bustle()});
  for (const double frames : {0.3, -0.3}) {
    const auto second = record({.clock = frames_late(frames), .seconds = 3, .noise = bustle()});
    const std::vector<ViewSync> found = sync_files({first, second});
    EXPECT_TRUE(is(found[1], SyncBasis::audio, frames, 0.05));
    EXPECT_EQ(read({{first, second}}, {.clocks = clocks_of(found)}).sets.size(), 90);
  }
}

TEST_F(Offset, StillsPackedEyesAndOneFileTwiceNeedNone) {
  const auto clip = record({});
  EXPECT_TRUE(is(sync_files({clip, clip})[1], SyncBasis::not_needed));
  EXPECT_TRUE(is(sync_files({photograph("a.png"), photograph("b.png")})[1], SyncBasis::not_needed));
  ffmpeg("-i " + clip.string() + " -c copy -metadata:s:v stereo_mode=left_right packed.mkv");
  EXPECT_TRUE(is(sync_files({"packed.mkv"})[1], SyncBasis::not_needed));
}

TEST_F(Offset, AStillSceneIsNoEvidenceHoweverOneEyeIsLit) {
  const auto still = record({.aim = on_tripod()});
  EXPECT_TRUE(is(sync_files({still, record({.aim = on_tripod()})})[1], SyncBasis::no_evidence));
  for (const auto light : {with_lamp, with_flicker, with_fade}) {
    EXPECT_TRUE(is(sync_files({still, record({.aim = on_tripod(), .light = light})})[1],
                   SyncBasis::no_evidence));
  }
}

TEST_F(Offset, LightInOneEyeDoesNotMoveAMovingPair) {
  const auto plain = record({});
  for (const auto light : {with_lamp, with_flicker, with_fade}) {
    EXPECT_TRUE(is(sync_files({plain, record({.light = light})})[1], SyncBasis::picture));
  }
}

TEST_F(Offset, WhatRepeatsIsNoEvidence) {
  const Aim swing = [](double time) {
    return Point{static_cast<float>(std::sin(7 * time)) / 20, 0};
  };
  const Noise beeps = [](double time) {
    return std::fmod(time, 0.5) < 0.1 ? static_cast<float>(0.3 * std::sin(6000 * time)) : 0;
  };
  EXPECT_TRUE(is(sync({.aim = swing, .noise = beeps}, {frames_late(4), 6, swing, beeps}),
                 SyncBasis::no_evidence));
  const Aim loop = [aim = hand_held()](double time) { return aim(std::fmod(time + 1e-6, 1.5)); };
  const Noise jingle = [noise = bustle()](double time) { return noise(std::fmod(time, 1.5)); };
  for (const double frames : {0, 10}) {
    EXPECT_TRUE(is(sync({{}, 12, loop, jingle}, {frames_late(frames), 12, loop, jingle}),
                   SyncBasis::no_evidence));
  }
}

TEST_F(Offset, ShortAndUnrelatedClipsAreNoEvidence) {
  EXPECT_TRUE(is(sync({.seconds = 0.5, .noise = bustle()},
                      {.clock = frames_late(3), .seconds = 0.5, .noise = bustle()}),
                 SyncBasis::no_evidence));
  std::vector<std::filesystem::path> files(8);
  for (int seed = 0; seed < std::ssize(files); ++seed) {
    files[seed] = record({{}, 20, hand_held(seed), bustle(seed)});
  }
  const std::vector<ViewSync> found = sync_files(files);
  for (std::size_t view = 1; view < found.size(); ++view) {
    EXPECT_TRUE(is(found[view], SyncBasis::no_evidence)) << view;
  }
}

TEST_F(Offset, TimecodeIsAHintThatTheFootageMustBearOut) {
  const auto first = record({.seconds = 60, .options = "-timecode 23:59:30:00"});
  const auto with_timecode = [&](double start, const std::string& timecode, const Aim& aim) {
    return sync_files({first, record({{start}, 6, aim, {}, {}, "-timecode " + timecode})})[1];
  };
  EXPECT_TRUE(is(with_timecode(50, "00:00:20:00", hand_held()), SyncBasis::timecode, 1500, 0.15));
  EXPECT_TRUE(is(with_timecode(51, "00:00:20:00", hand_held()), SyncBasis::picture, 1530, 0.15));
  EXPECT_TRUE(is(with_timecode(2, "00:00:20:00", hand_held()), SyncBasis::picture, 60, 0.15));
  EXPECT_TRUE(is(with_timecode(50, "00:00:20:00", on_tripod()), SyncBasis::no_evidence));
}

TEST_F(Offset, AnIgnoredRegionHasNoSay) {
  // Both cameras burn in the same ticker, which runs from each one's own start.
  const auto with_ticker = [](double start) {
    return [start, aim = hand_held(5)](float grey, double time, Point position) {
      const Point at = position + aim(time - start) * 3;
      return position.y < 0.2F ? 0.5F + 0.4F * std::sin(9 * at.x) * std::sin(9 * at.y) : grey;
    };
  };
  const std::vector files{record({.light = with_ticker(0)}),
                          record({.clock = {0.5}, .light = with_ticker(0.5)})};
  Image<float> top({100, 100});
  std::ranges::fill(top.pixels().first(6000), 1.F);
  EXPECT_EQ(sync_files(files)[1].offset_frames, 0);
  EXPECT_TRUE(is(sync_files(files, {}, {ExclusionMask(top), ExclusionMask(top)})[1],
                 SyncBasis::picture, 15, 0.15));
}

TEST_F(Offset, AGivenOneIsTakenAsItIs) {
  const ViewSync found = sync({}, {}, {.automatic = false, .offset_frames = {-2.25}});
  EXPECT_TRUE(is(found, SyncBasis::given, -2.25));
  EXPECT_EQ(found.residual_frames, -0.25);
}

TEST_F(Offset, TheSearchCanBeStopped) {
  const std::vector<View> views = probe_views({{record({}), record({})}});
  EXPECT_THROW(synchronise(views, {}, {}, {.stop_requested = [] { return true; }}), Cancelled);
}

}  // namespace
}  // namespace stereofuse::test
