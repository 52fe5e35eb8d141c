#include <gmock/gmock.h>

#include "pipeline/io/input/view_reader.hpp"
#include "tests/support/test_card.hpp"

namespace stereofuse::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Timing : public CardTest {
 protected:
  static Take with_options(int frames, const std::string& options) {
    Take take{.frames = frames};
    take.options += " " + options;
    return take;
  }

  static std::string video_with_audio(const std::string& name, int first_number) {
    video("mute.mp4", {.first_number = first_number});
    ffmpeg("-i mute.mp4 -f lavfi -i sine=d=0.2 -c:v copy -f mp4 " + name);
    return name;
  }
};

TEST_F(Timing, TheLeadingViewsRateWins) {
  video("30.mkv", {.frames = 6});
  video("60.mkv", {.frames = 12, .rate = "60"});
  const Video slow = read({{"30.mkv", "60.mkv"}});
  EXPECT_EQ(slow.numbers(1), counting(0, 6, 2));
  EXPECT_EQ(slow.messages.find("left out"), std::string::npos);
  const Video fast = read({{"30.mkv", "60.mkv"}}, {.leading_view = 1});
  EXPECT_THAT(fast.numbers(0), ElementsAre(0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5));
  EXPECT_EQ(fast.timeline.frames_expected, 12);
}

TEST_F(Timing, RatesThatMatroskaRoundsComeBackExact) {
  video("a.mkv", {.rate = "60000/1001"});
  video("b.mp4", {.rate = "2983/100"});
  EXPECT_EQ(probe_views({{"a.mkv"}})[0].info.frame_rate, (Rational{60000, 1001}));
  EXPECT_EQ(probe_views({{"b.mp4"}})[0].info.frame_rate, (Rational{2983, 100}));
}

TEST_F(Timing, AVariableRateIsPairedByTime) {
  video("steady.mp4", {.frames = 30});
  Take take = with_options(30, "-vsync passthrough -enc_time_base 1/90000");
  take.filters = R"(settb=1/90000,setpts=PTS+400*sin(N*2),select=not(between(n\,4\,5)))";
  video("variable.mp4", take);
  const Video paired = read({{"variable.mp4", "steady.mp4"}});
  std::vector<int> expected = counting(0, 30);
  expected[4] = 3;
  expected[5] = 6;
  EXPECT_EQ(paired.timeline.frame_rate, (Rational{30, 1}));
  EXPECT_EQ(paired.numbers(0), expected);
  EXPECT_THAT(paired.messages, testing::Not(HasSubstr("damaged")));
}

TEST_F(Timing, AnEditListAndAStartOffsetBothBeginAtZero) {
  video("whole.mp4", {.frames = 20});
  ffmpeg("-ss 0.2 -i whole.mp4 -c copy edited.mp4");
  ffmpeg("-i whole.mp4 -f lavfi -i sine=d=1 -c:v copy -output_ts_offset 100 late.ts");
  const Video both = read({{"edited.mp4", "late.ts"}});
  EXPECT_EQ(both.numbers(0), counting(6, 14));
  EXPECT_EQ(both.numbers(1), counting(0, 14));
  EXPECT_NEAR(both.views[1].info.audio.at(0).parts.at(0).shift, -101.4, 1e-3);
  EXPECT_THAT(both.messages, HasSubstr("edited.mp4 ends after 14 frames, so the rest of late.ts"));
}

TEST_F(Timing, ClocksShiftAndStretchTheOverlap) {
  video("a.mp4", {.frames = 12});
  const InputOptions twice{{"a.mp4", "a.mp4"}};
  const Video late = read(twice, {.clocks = {{}, {2.3 / 30}}});
  EXPECT_EQ(late.numbers(0), counting(2, 10));
  EXPECT_EQ(late.numbers(1), counting(0, 10));
  EXPECT_EQ(late.timeline.frames_expected, 10);
  const Video early = read(twice, {.clocks = {{}, {-2.7 / 30}}});
  EXPECT_EQ(early.numbers(1), counting(3, 9));
  EXPECT_EQ(early.timeline.frames_expected, 9);
  EXPECT_EQ(read(twice, {.clocks = {{}, {0, 2}}}).numbers(1), counting(0, 6, 2));
  EXPECT_THAT(refusal(twice, {.clocks = {{}, {1}}}), HasSubstr("do not overlap"));
}

TEST_F(Timing, AnExcerptStartsOnItsVeryFrameInEveryContainer) {
  for (const std::string name : {"a.mp4", "a.mkv", "a.ts", "a.avi", "a.h264"}) {
    video(name, with_options(56, "-g 12 -x264-params open-gop=1"));
    for (const int start : {1, 23, 24, 41}) {
      const Video part = read({{name, name}}, {.excerpt = {{static_cast<double>(start)}, 4}});
      EXPECT_EQ(part.numbers(0), counting(start, 4)) << name;
      EXPECT_THAT(part.messages, testing::Not(HasSubstr("damaged"))) << name;
    }
  }
  const InputOptions twice{{"a.mp4", "a.mp4"}};
  EXPECT_EQ(read(twice, {.excerpt = {{1.5, Position::Unit::seconds}}}).numbers(0),
            counting(45, 11));
  EXPECT_THAT(refusal(twice, {.excerpt = {{56}}}), HasSubstr("a.mp4: `start` lies past its end"));
}

TEST_F(Timing, AStartIsSoughtNotDecodedUpTo) {
  for (const std::string name : {"a.mp4", "a.ts"}) {
    const View view = probe_views({{video(name, with_options(56, "-g 4"))}})[0];
    DamageLog damage(view.info.frame_rate);
    EXPECT_GT(view.track->open(view.info.frame_rate, {.start = 1.7}, damage)->next()->time, 0.5)
        << name;
  }
}

TEST_F(Timing, AViewIsReadAloneWithItsTimes) {
  ViewReader reader(probe_views({{video("a.mkv", {.frames = 20})}})[0], {.start = 0.5});
  for (int n = 15; n < 20; ++n) {
    const TimedFrame timed = reader.next().value();
    EXPECT_EQ(card_number(timed.frame), n);
    EXPECT_NEAR(timed.time, n / 30.0, 1e-3);
  }
  EXPECT_FALSE(reader.next());
}

TEST_F(Timing, AStopIsHeeded) {
  const std::vector<View> views = find_views({{video("a.mp4"), "a.mp4"}}, {});
  FrameSetReader reader(views, plan_timeline(views, 0, std::vector<ViewClock>(2), {}), {},
                        {.stop_requested = [] { return true; }});
  EXPECT_THROW(reader.next(), Cancelled);
}

TEST_F(Timing, GoProChaptersJoinWithoutTheOtherTake) {
  video_with_audio("GX010007.MP4", 0);
  video_with_audio("GX010008.MP4", 40);
  video_with_audio("GX020007.MP4", 6);
  const InputOptions options{{"GX010007.MP4", video("long.mp4", {.frames = 12})}};
  const Video joined = read(options);
  EXPECT_EQ(joined.numbers(0), counting(0, 12));
  EXPECT_THAT(joined.messages, HasSubstr("joined from 2 chapters"));
  const std::vector<TrackPart>& audio = joined.views[0].info.audio.at(0).parts;
  ASSERT_EQ(audio.size(), 2U);
  EXPECT_EQ(audio[1].file, "GX020007.MP4");
  EXPECT_NEAR(audio[1].shift, 0.2, 1e-6);
  EXPECT_EQ(read(options, {.excerpt = {{8}}}).numbers(0), counting(8, 4));
  EXPECT_EQ(read({.sources = options.sources, .follow_chapters = false}).sets.size(), 6U);
  EXPECT_THAT(refusal({{".", "long.mp4"}}), HasSubstr("several recordings"));
  std::filesystem::rename("GX020007.MP4", "GX030007.MP4");
  EXPECT_THAT(refusal(options), HasSubstr("GX030007.MP4: the chapter before this one is missing"));
}

TEST_F(Timing, ChaptersJoinByPlusOrByFolder) {
  std::filesystem::create_directory("card");
  video("card/9.mts");
  video("card/10.mts", {.first_number = 6});
  const Video joined = read({{"card", "card/9.mts+card/10.mts"}});
  EXPECT_EQ(joined.numbers(0), counting(0, 12));
  EXPECT_EQ(joined.numbers(1), counting(0, 12));
}

TEST_F(Timing, SequencesStartAtTheirLowestNumberAndTakeAVideosRate) {
  std::filesystem::create_directory("frames");
  photograph("frames/%d.png", "-start_number 8", 6);
  save("frames/notes.txt", "not a frame");
  const Video all = read({{"frames", "frames/%d.png", video("a.mp4")}});
  EXPECT_EQ(all.timeline.frame_rate, (Rational{30, 1}));
  EXPECT_EQ(all.numbers(0), counting(0, 6));
  EXPECT_EQ(all.numbers(1), counting(0, 6));
  const Video part =
      read({.sources = {"frames", "frames"}, .sequence_rate = Rational{12, 1}}, {.excerpt = {{4}}});
  EXPECT_EQ(part.numbers(0), counting(4, 2));
  EXPECT_DOUBLE_EQ(part.views[0].info.duration.value(), 0.5);
}

TEST_F(Timing, ReadsTimecodeAndCreationTime) {
  video("a.mov",
        with_options(2, "-timecode 01:02:03:04 -metadata creation_time=2020-05-06T07:08:09Z"));
  const ViewInfo info = probe_views({{"a.mov"}})[0].info;
  EXPECT_EQ(info.timecode, "01:02:03:04");
  EXPECT_THAT(info.creation_time.value(), testing::StartsWith("2020-05-06T07:08:09"));
}

}  // namespace
}  // namespace stereofuse::test
