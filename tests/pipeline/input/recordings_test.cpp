#include <fmt/format.h>
#include <gmock/gmock.h>

#include "pipeline/io/input/squeeze_guess.hpp"
#include "pipeline/io/output/picture_plan.hpp"
#include "pipeline/jobs/grade/grade.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/picture_bytes.hpp"
#include "tests/support/test_card.hpp"
#include "video/audio/audio_reader.hpp"

namespace stereofuse::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Recordings : public CardTest {
 protected:
  static Take with_open_gops() {
    Take take{.frames = 36};
    take.options +=
        " -x264-params "
        "open-gop=1:keyint=12:min-keyint=12:bframes=2:b-adapt=0:b-pyramid=none:scenecut=0";
    return take;
  }

  static void expect_whole(const std::string& name, int frames) {
    SCOPED_TRACE(name);
    const Video all = read({{name, name}});
    EXPECT_EQ(all.numbers(0), counting(0, frames));
    EXPECT_EQ(all.timeline.frames_expected, frames);
    EXPECT_THAT(all.messages, Not(HasSubstr("damaged")));
    for (const int start : {10, 13, frames - 3}) {
      EXPECT_EQ(read({{name, name}}, {.excerpt = {{static_cast<double>(start)}, 3}}).numbers(0),
                counting(start, 3));
    }
  }

  static double eye_shape(const InputOptions& options) {
    const std::vector<View> views = probe_views(options);
    return views.size() == 2 ? display_aspect(views[1].info.size, views[1].info.pixel_aspect) : 0;
  }
};

TEST_F(Recordings, ATransportStreamMayBeCutAnywhere) {
  const std::string whole = load(video("whole.ts", with_open_gops()));
  for (const std::size_t percent : {37, 50, 68}) {
    const std::size_t cut = whole.size() / 188 * percent / 100 * 188;
    save("0.ts", whole.substr(0, cut));
    save("1.ts", whole.substr(cut));
    expect_whole("0.ts+1.ts", 36);
  }
}

TEST_F(Recordings, ChaptersWithOpenGopsLoseNoFrame) {
  video("whole.mp4", with_open_gops());
  for (const char* type : {"ts", "mkv", "mp4"}) {
    ffmpeg(
        fmt::format("-i whole.mp4 -c copy -f segment -segment_time 0.3 -reset_timestamps {} %d.{}",
                    type == std::string("ts") ? 0 : 1, type));
    expect_whole(fmt::format("0.{0}+1.{0}+2.{0}", type), 36);
  }
}

TEST_F(Recordings, PicturesAndAudioRunOnThroughAClockJump) {
  const auto record = [](int first_number, const char* level, int clock) {
    video("mute.mp4", {.frames = 15, .first_number = first_number});
    ffmpeg(
        fmt::format("-i mute.mp4 -f lavfi -i 'aevalsrc={}*sin(2000*t):d=0.5' -c:v copy -c:a mp2 "
                    "-output_ts_offset {} part.ts",
                    level, clock));
    return load("part.ts");
  };
  for (const int second_clock : {0, 10, 500}) {
    SCOPED_TRACE(second_clock);
    expect_whole(save("joined.ts", record(0, "0.1", 10) + record(15, "0.8", second_clock)), 30);
    std::vector<float> samples(16000);
    samples.resize(
        AudioReader(probe_views({{"joined.ts"}})[0].info.audio.at(0).parts, {8000, 1}, {})
            .read(samples));
    const auto loud = std::ranges::find_if(samples, [](float value) { return value > 0.4; });
    EXPECT_NEAR(static_cast<double>(loud - samples.begin()) / 8000, 0.5, 0.026);  // A packet.
    EXPECT_NEAR(static_cast<double>(samples.size()) / 8000, 1, 0.05);
  }
}

TEST_F(Recordings, EachFieldMayGiveAFrame) {
  Take take{.frames = 12, .rate = "50", .filters = "tinterlace=interleave_top,setfield=tff"};
  take.options += " -flags +ildct+ilme -timecode 01:00:00:07";
  video("a.mov", take);
  const Video frames = read({{"a.mov", "a.mov"}});
  EXPECT_EQ(frames.timeline.frame_rate, (Rational{25, 1}));
  EXPECT_THAT(frames.messages, HasSubstr("--deinterlace field"));

  const InputOptions by_field{.sources = {"a.mov", "a.mov"}, .deinterlace = Deinterlace::field};
  const Video fields = read(by_field);
  EXPECT_EQ(fields.timeline.frame_rate, (Rational{50, 1}));
  EXPECT_EQ(fields.numbers(0), counting(0, 12));
  EXPECT_EQ(fields.views[0].info.timecode, "01:00:00:14");
  EXPECT_EQ(read(by_field, {.excerpt = {{7}, 2}}).numbers(0), counting(7, 2));

  const Video untouched = read({.sources = {"a.mov", "a.mov"}, .deinterlace = Deinterlace::off});
  const auto grey_on_row = [&](int y) { return code_at(untouched.sets[2].frames[0], 1, 72, y); };
  EXPECT_NEAR(grey_on_row(49) - grey_on_row(48), 4, 1);

  const Video eyes =
      read({.sources = {"a.mov"},
            .packing = EyePacking{EyePacking::Arrangement::rows, EyePacking::Squeeze::half}});
  EXPECT_EQ(eyes.numbers(0), counting(0, 6, 2));
  EXPECT_EQ(eyes.numbers(1), counting(1, 6, 2));
}

TEST_F(Recordings, AStronglyVariableRateGivesTheNominalOne) {
  Take take{.frames = 58, .filters = R"(select=gte(n\,40)+not(mod(n\,4)))"};
  take.options += " -vsync vfr -bf 0";
  video("a.mp4", take);
  ffmpeg("-i a.mp4 -c copy a.mkv");
  EXPECT_EQ(probe_views({{"a.mp4"}})[0].info.frame_rate, (Rational{30, 1}));
  // So few of Matroska's milliseconds cannot tell 30 from 29.97.
  EXPECT_NEAR(probe_views({{"a.mkv"}})[0].info.frame_rate.value(), 30, 0.031);
}

TEST_F(Recordings, OnlyTheCleanApertureIsShown) {
  std::string file = load(video("a.mov", {.frames = 1, .filters = "pad=128:80:24:4:white"}));
  std::string box = encoded(40, 4) + "clap";
  for (const int value : {96, 64, 8, -4}) {
    box += encoded(value, 4) + encoded(1, 4);
  }
  std::size_t at = file.rfind("moov");
  for (const char* outer : {"moov", "trak", "mdia", "minf", "stbl", "stsd", "avc1"}) {
    at = file.find(outer, at);
    file.replace(at - 4, 4, encoded(view_of(file).u32(at - 4) + 40, 4));
  }
  const Video cropped = read({{save("a.mov", file.insert(at + 82, box)), "a.mov"}});
  EXPECT_EQ(cropped.first(0).size(), (Size{96, 64}));
  EXPECT_NEAR(colour_at(cropped.first(0), 0.03, 0.05)[1], card_red[1], 12);
  EXPECT_NEAR(colour_at(cropped.first(0), 0.97, 0.05)[0], card_green[0], 12);
}

TEST_F(Recordings, ACoverOrAnUndecodableTrackIsNoView) {
  video("a.mp4");
  photograph("cover.png");
  ffmpeg("-i cover.png -i a.mp4 -map 0 -map 1 -c copy cover.mkv");
  ffmpeg("-i a.mp4 -map 0 -map 0 -c:v:0 mjpeg -c:v:1 copy odd.mkv");
  std::string file = load("odd.mkv");
  save("odd.mkv", file.replace(file.find("V_MJPEG"), 7, "V_OTHER"));
  const Video both = read({{"cover.mkv", "odd.mkv"}});
  EXPECT_EQ(both.numbers(0), counting(0, 6));
  EXPECT_EQ(both.numbers(1), counting(0, 6));
  EXPECT_THAT(both.messages, HasSubstr("odd.mkv: its stream 0 is left out"));
  EXPECT_THAT(both.messages, Not(HasSubstr("several views")));
}

TEST_F(Recordings, OurOwnPackedVideosComeBackInTheirShape) {
  for (const Size eye : {Size{48, 64}, Size{144, 48}}) {
    video("eye.mp4", {.frames = 1, .size = eye});
    ffmpeg("-i eye.mp4 -map 0 -map 0 -c copy pair.mkv");
    for (const Layout layout :
         {Layout::sbs, Layout::half_sbs, Layout::tab, Layout::half_tab, Layout::rows}) {
      for (const char* name : {"a.mp4", "a.mkv", "a.mov"}) {
        const std::optional<Codec> codec =
            name == std::string("a.mov") ? Codec::prores : Codec::h264;
        grade({.input = {{"pair.mkv"}},
               .output = {.path = name, .overwrite = true, .layout = layout, .codec = codec}},
              {});
        EXPECT_DOUBLE_EQ(eye_shape({{name}}), display_aspect(eye, {}))
            << name << ' ' << name_of(layout);
      }
    }
  }
}

TEST_F(Recordings, AGradedPairKeepsItsLayoutAndIsNotSqueezedTwice) {
  video("eye.mp4", {.frames = 1});
  ffmpeg("-i eye.mp4 -map 0 -map 0 -c copy pair.mkv");
  for (const Layout layout : {Layout::half_sbs, Layout::half_tab, Layout::rows}) {
    grade(
        {.input = {{"pair.mkv"}}, .output = {.path = "a.mkv", .overwrite = true, .layout = layout}},
        {});
    EXPECT_EQ(grade({.input = {{"a.mkv"}}, .output = {.path = "b.mp4", .overwrite = true}}, {})
                  .output.size,
              (Size{96, 64}));
    EXPECT_EQ(source_layout(probe_views({{"b.mp4"}})), layout);
    EXPECT_EQ(grade({.input = {{"b.mp4"}}, .output = {.path = "c.png", .overwrite = true}}, {})
                  .output.size,
              (Size{192, 64}));
  }
}

TEST_F(Recordings, AGivenLayoutIsNotAppliedTwiceToMatroskasDisplaySize) {
  Take take{.frames = 1, .size = {96, 54}};
  video("a.mp4", take);
  ffmpeg("-i a.mp4 -c copy -aspect 32:9 -metadata:s:v stereo_mode=left_right a.mkv");
  EXPECT_DOUBLE_EQ(eye_shape({{"a.mkv"}}), 16.0 / 9);
  EXPECT_DOUBLE_EQ(eye_shape({.sources = {"a.mkv"},
                              .packing = EyePacking{.squeeze = EyePacking::Squeeze::half}}),
                   16.0 / 9);
}

TEST(SqueezeGuess, GoesByTheShapeAndWhereThatIsInDoubtByThePicture) {
  const auto is_squeezed = [](Size size, float narrowing) {
    const float width =
        narrowing * static_cast<float>(size.width) / static_cast<float>(size.height);
    const auto painter = [&](Point at) { return mottle({at.x * width, at.y}); };
    return looks_squeezed({paint_frame(size, {}, painter)}, EyePacking::Arrangement::side_by_side);
  };
  EXPECT_TRUE(is_squeezed({480, 200}, 2));
  EXPECT_TRUE(is_squeezed({480, 200}, 0));  // A blank first frame.
  EXPECT_FALSE(is_squeezed({480, 180}, 0));
  EXPECT_TRUE(is_squeezed({400, 200}, 2));
  EXPECT_FALSE(is_squeezed({400, 200}, 1));
}

TEST_F(Recordings, AnImpossibleSizeIsNamed) {
  EXPECT_THAT(refusal({{save("a.y4m", "YUV4MPEG2 W50000 H40000 F30:1 C420\nFRAME\n")}}),
              HasSubstr("50000x40000 is past the limit"));
}

}  // namespace
}  // namespace stereofuse::test
