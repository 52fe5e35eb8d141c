#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numbers>
#include <string>
#include <vector>

#include "tests/pipeline/output/writer_fixture.hpp"
#include "video/audio/audio_reader.hpp"

namespace stereofuse::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

constexpr int audio_rate = 48000;
/// A tenth of a frame.
constexpr double in_step = 0.004;

double seconds_in(const std::vector<float>& samples) {
  return static_cast<double>(samples.size()) / audio_rate;
}

double onset_in(const std::vector<float>& samples) {
  const auto loud =
      std::ranges::find_if(samples, [](float value) { return std::abs(value) > 0.2; });
  return static_cast<double>(loud - samples.begin()) / audio_rate;
}

std::vector<float> read_all(const std::vector<TrackPart>& parts, const ViewClock& clock) {
  std::vector<float> samples(10UL * audio_rate);
  samples.resize(AudioReader(parts, {audio_rate, 1}, clock).read(samples));
  return samples;
}

class Audio : public WriterTest {
 protected:
  /// Records five seconds, in French, with a tone that starts at `onset`.
  TrackPart record(const std::string& file, const std::string& encoding, double onset = 3.5) {
    ffmpeg(
        fmt::format("-f lavfi -i aevalsrc='0.6*sin(2*PI*900*t)*gte(t,{})':d=5:s=48000 "
                    "-metadata:s:a language=fra {} {}",
                    onset, encoding, file));
    return {folder / file};
  }

  /// One second of video in which the left camera's clock starts at `skipped`.
  void video(const OutputOptions& options, const TrackPart& left, double skipped,
             double speed = 1) {
    std::vector<View> views = views_of(2, {16, 16});
    views[0].info.audio = {SideTrack{.parts = {left}}};
    deliver(
        options, views,
        {.frame_rate = {25, 1}, .clocks = {{-skipped / speed, speed}, {}}, .frames_expected = 25});
  }

  /// A video's audio as a player times it, from the video's first picture.
  std::vector<float> heard(const std::string& file) {
    const std::string bytes = ffmpeg(
        fmt::format("-copyts -i {} -af aresample=48000:async=1:min_hard_comp=0.002:first_pts=0 -ac "
                    "1 -f f32le -",
                    file));
    std::vector<float> samples(bytes.size() / sizeof(float));
    std::memcpy(samples.data(), bytes.data(), bytes.size());
    return samples;
  }
};

TEST_F(Audio, IsCopiedOrEncodedAndStaysInStepAfterATrim) {
  const TrackPart aac = record("aac.mp4", "-c:a aac");
  const TrackPart pcm = record("pcm.mov", "-c:a pcm_s16le -ar 32000");
  const TrackPart ac3 = record("ac3.mov", "-c:a ac3 -ac 2");
  const TrackPart flac = record("flac.mkv", "-c:a flac");
  struct Case {
    TrackPart source;
    OutputOptions options;
    std::string codec;
  };
  for (const auto& [source, options, codec] : {
           Case{aac, {.path = "a.mp4"}, "aac"},
           Case{aac, {.path = "b.mkv"}, "aac"},
           Case{pcm, {.path = "c.mkv"}, "pcm_s16le"},
           Case{pcm, {.path = "d.mp4"}, "aac"},
           Case{pcm, {.path = "e.mkv", .target = Target::youtube}, "aac"},
           Case{ac3, {.path = "f.mp4", .target = Target::youtube}, "ac3"},
           Case{flac, {.path = "g.mkv"}, "flac"},
           Case{flac, {.path = "h.mov", .codec = Codec::prores}, "pcm_s24le"},
       }) {
    SCOPED_TRACE(options.path);
    video(options, source, 3.12);
    EXPECT_THAT(probed(options.path),
                says({"stream.0.codec_type=video", "stream.0.start_time=0.000000",
                      "stream.1.codec_name=" + codec, "stream.1.tags.language=fra"}));
    const std::vector<float> audio = heard(options.path);
    EXPECT_NEAR(onset_in(audio), 0.38, in_step);
    EXPECT_NEAR(seconds_in(audio), 1, codec == "flac" ? 0.1 : 0.04);  // Copied in whole packets.
  }
}

TEST_F(Audio, ThatStartsLateOrEndsEarlyKeepsItsPlace) {
  TrackPart part = record("a.mp4", "-t 0.5", 0.1);
  part.shift = 0.25;
  for (const char* file : {"b.mp4", "b.mkv"}) {
    video({.path = file}, part, 0);
    EXPECT_NEAR(onset_in(heard(file)), 0.35, in_step) << file;
  }
}

TEST_F(Audio, FollowsADriftingClock) {
  video({.path = "b.mp4"}, record("a.mp4", "", 0.84), 0, 1.05);
  EXPECT_NEAR(onset_in(heard("b.mp4")), 0.8, in_step);
}

TEST_F(Audio, ComesFromTheChosenViewOnItsOwnClock) {
  std::vector<View> views = views_of(2, {16, 16});
  views[0].name = "left.mp4";
  views[1].info.audio = {SideTrack{.parts = {record("right.mp4", "", 0.7)}}};
  const Timeline timeline{.frame_rate = {25, 1}, .clocks = {{}, {-0.5}}, .frames_expected = 25};
  deliver({.path = "fallback.mkv"}, views, timeline);
  EXPECT_NEAR(onset_in(heard("fallback.mkv")), 0.2, in_step);
  EXPECT_THAT(messages, Contains(HasSubstr("left.mp4 has no audio")));

  views[0].info.audio = {SideTrack{.parts = {record("left.mp4", "", 0.6)}}};
  deliver({.path = "leading.mkv"}, views, timeline);
  EXPECT_NEAR(onset_in(heard("leading.mkv")), 0.6, in_step);
  deliver({.path = "named.mkv", .audio = {AudioChoice::Kind::view, 1}}, views, timeline);
  EXPECT_NEAR(onset_in(heard("named.mkv")), 0.2, in_step);
  deliver({.path = "mute.mkv", .audio = {AudioChoice::Kind::none}}, views, timeline);
  EXPECT_THAT(probed("mute.mkv"), Not(HasSubstr("audio")));
}

TEST_F(Audio, ThatCannotBeReadGivesAWarningAndAMuteVideo) {
  video({.path = "a.mkv"}, {folder / "gone.mp4"}, 0);
  EXPECT_THAT(messages, Contains(HasSubstr("the video has no audio")));
}

TEST_F(Audio, IsReadFromAnyTimeAtAnyRate) {
  const TrackPart part = record("a.mp4", "-ar 44100 -ac 2");
  EXPECT_NEAR(onset_in(read_all({part}, {-3.25})), 0.25, 0.001);
  EXPECT_NEAR(onset_in(read_all({part}, {1})), 4.5, 0.001);
  EXPECT_NEAR(seconds_in(read_all({part}, {})), 5, 0.03);
  EXPECT_TRUE(read_all({part}, {-60}).empty());
}

TEST_F(Audio, AGapBecomesSilence) {
  const TrackPart part = record("a.mkv", "-af aselect='not(between(t,1,2))' -c:a pcm_s16le");
  EXPECT_NEAR(onset_in(read_all({part}, {})), 3.5, 0.002);
}

TEST_F(Audio, RunsUnbrokenAcrossChapters) {
  const std::string tone = "-f lavfi -i aevalsrc='0.6*sin(2*PI*225*t)':d=1:s=48000 -c:a ";
  for (const char* codec : {"pcm_s16le", "aac"}) {
    SCOPED_TRACE(codec);
    ffmpeg(tone + codec + " chapter.mov");
    const std::vector<float> samples =
        read_all({{folder / "chapter.mov"}, {folder / "chapter.mov", 0, 1}}, {});
    ASSERT_GE(seconds_in(samples), 2);
    double worst = 0;
    for (int i = audio_rate / 2; i < 3 * audio_rate / 2; ++i) {
      const double wanted = 0.6 * std::sin(2 * std::numbers::pi * 225 * i / audio_rate);
      worst = std::max(worst, std::abs(samples[i] - wanted));
    }
    EXPECT_LT(worst, 0.1);
  }
}

}  // namespace
}  // namespace stereofuse::test
