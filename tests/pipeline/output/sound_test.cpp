#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numbers>
#include <string>
#include <vector>

#include "tests/pipeline/output/delivery_fixture.hpp"
#include "video/sound/sound_reader.hpp"

namespace stereofuse::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

constexpr int rate = 48000;
/// A tenth of a frame.
constexpr double in_step = 0.004;

double seconds_in(const std::vector<float>& samples) {
  return static_cast<double>(samples.size()) / rate;
}

double onset_in(const std::vector<float>& samples) {
  const auto loud =
      std::ranges::find_if(samples, [](float value) { return std::abs(value) > 0.2; });
  return static_cast<double>(loud - samples.begin()) / rate;
}

std::vector<float> read_all(const std::vector<SoundPart>& parts, ViewClock clock) {
  std::vector<float> samples(10UL * rate);
  samples.resize(SoundReader(parts, {rate, 1}, clock).read(samples));
  return samples;
}

class Sound : public DeliveryTest {
 protected:
  /// Records five seconds, in French, with a tone that starts at `onset`.
  SoundPart record(const std::string& file, const std::string& encoding, double onset = 3.5) {
    ffmpeg(
        fmt::format("-f lavfi -i aevalsrc='0.6*sin(2*PI*900*t)*gte(t,{})':d=5:s=48000 "
                    "-metadata:s:a language=fra {} {}",
                    onset, encoding, file));
    return {folder / file};
  }

  /// One second of film in which the left camera's clock starts at `skipped`.
  void film(const OutputOptions& options, const SoundPart& left, double skipped, double speed = 1) {
    std::vector<View> views = views_of(2, {16, 16});
    views[0].info.sound = {left};
    deliver(
        options, views,
        {.frame_rate = {25, 1}, .clocks = {{-skipped / speed, speed}, {}}, .frames_expected = 25});
  }

  /// A film's sound as a player times it, from the film's first picture.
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

TEST_F(Sound, IsCopiedOrEncodedAndStaysInStepAfterATrim) {
  const SoundPart aac = record("aac.mp4", "-c:a aac");
  const SoundPart pcm = record("pcm.mov", "-c:a pcm_s16le -ar 32000");
  const SoundPart ac3 = record("ac3.mov", "-c:a ac3 -ac 2");
  const SoundPart flac = record("flac.mkv", "-c:a flac");
  struct Case {
    SoundPart source;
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
    film(options, source, 3.12);
    EXPECT_THAT(probed(options.path),
                says({"stream.0.codec_type=video", "stream.0.start_time=0.000000",
                      "stream.1.codec_name=" + codec, "stream.1.tags.language=fra"}));
    const std::vector<float> sound = heard(options.path);
    EXPECT_NEAR(onset_in(sound), 0.38, in_step);
    EXPECT_NEAR(seconds_in(sound), 1, codec == "flac" ? 0.1 : 0.04);  // Copied in whole packets.
  }
}

TEST_F(Sound, ThatStartsLateOrEndsEarlyKeepsItsPlace) {
  SoundPart part = record("a.mp4", "-t 0.5", 0.1);
  part.shift = 0.25;
  for (const char* file : {"b.mp4", "b.mkv"}) {
    film({.path = file}, part, 0);
    EXPECT_NEAR(onset_in(heard(file)), 0.35, in_step) << file;
  }
}

TEST_F(Sound, FollowsADriftingClock) {
  film({.path = "b.mp4"}, record("a.mp4", "", 0.84), 0, 1.05);
  EXPECT_NEAR(onset_in(heard("b.mp4")), 0.8, in_step);
}

TEST_F(Sound, ComesFromTheChosenViewOnItsOwnClock) {
  std::vector<View> views = views_of(2, {16, 16});
  views[0].name = "left.mp4";
  views[1].info.sound = {record("right.mp4", "", 0.7)};
  const Timeline timeline{.frame_rate = {25, 1}, .clocks = {{}, {-0.5}}, .frames_expected = 25};
  deliver({.path = "fallback.mkv"}, views, timeline);
  EXPECT_NEAR(onset_in(heard("fallback.mkv")), 0.2, in_step);
  EXPECT_THAT(messages, Contains(HasSubstr("left.mp4 has no sound")));

  views[0].info.sound = {record("left.mp4", "", 0.6)};
  deliver({.path = "leading.mkv"}, views, timeline);
  EXPECT_NEAR(onset_in(heard("leading.mkv")), 0.6, in_step);
  deliver({.path = "named.mkv", .sound = {SoundChoice::Kind::view, 1}}, views, timeline);
  EXPECT_NEAR(onset_in(heard("named.mkv")), 0.2, in_step);
  deliver({.path = "mute.mkv", .sound = {SoundChoice::Kind::none}}, views, timeline);
  EXPECT_THAT(probed("mute.mkv"), Not(HasSubstr("audio")));
}

TEST_F(Sound, ThatCannotBeReadGivesAWarningAndAMuteFilm) {
  film({.path = "a.mkv"}, {folder / "gone.mp4"}, 0);
  EXPECT_THAT(messages, Contains(HasSubstr("the film has no sound")));
}

TEST_F(Sound, IsReadFromAnyTimeAtAnyRate) {
  const SoundPart part = record("a.mp4", "-ar 44100 -ac 2");
  EXPECT_NEAR(onset_in(read_all({part}, {-3.25})), 0.25, 0.001);
  EXPECT_NEAR(onset_in(read_all({part}, {1})), 4.5, 0.001);
  EXPECT_NEAR(seconds_in(read_all({part}, {})), 5, 0.03);
  EXPECT_TRUE(read_all({part}, {-60}).empty());
}

TEST_F(Sound, AGapBecomesSilence) {
  const SoundPart part = record("a.mkv", "-af aselect='not(between(t,1,2))' -c:a pcm_s16le");
  EXPECT_NEAR(onset_in(read_all({part}, {})), 3.5, 0.002);
}

TEST_F(Sound, RunsUnbrokenAcrossChapters) {
  const std::string tone = "-f lavfi -i aevalsrc='0.6*sin(2*PI*225*t)':d=1:s=48000 -c:a ";
  for (const char* codec : {"pcm_s16le", "aac"}) {
    SCOPED_TRACE(codec);
    ffmpeg(tone + codec + " chapter.mov");
    const std::vector<float> samples =
        read_all({{folder / "chapter.mov"}, {folder / "chapter.mov", 0, 1}}, {});
    ASSERT_GE(seconds_in(samples), 2);
    double worst = 0;
    for (int i = rate / 2; i < 3 * rate / 2; ++i) {
      const double wanted = 0.6 * std::sin(2 * std::numbers::pi * 225 * i / rate);
      worst = std::max(worst, std::abs(samples[i] - wanted));
    }
    EXPECT_LT(worst, 0.1);
  }
}

}  // namespace
}  // namespace stereofuse::test
