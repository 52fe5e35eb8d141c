#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "core/error.hpp"
#include "pipeline/jobs/grade/grade.hpp"
#include "tests/support/picture_bytes.hpp"
#include "tests/support/process.hpp"
#include "tests/support/test_card.hpp"
#include "video/audio/audio_reader.hpp"
#include "video/metadata/picture_metadata.hpp"
#include "video/metadata/tiff_directory.hpp"
#include "video/output/tiff_structure.hpp"

namespace stereofuse::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// What an output keeps of its input beside the pictures.
class Carried : public CardTest {
 protected:
  ViewInfo graded(const std::string& source, OutputOptions output, Excerpt excerpt = {}) {
    output.overwrite = true;
    messages.clear();
    grade({.input = {{source}}, .excerpt = excerpt, .output = output},
          {.on_message = [this](const Message& message) { messages += message.text; }});
    return probe_views({{output.path}})[0].info;
  }

  /// An input of ffmpeg's in which channel n has a tone of 400 n Hz, from `first` on.
  static std::string tones(int first, int count, const std::string& layout = "") {
    std::string formulas;
    for (int n = first; n < first + count; ++n) {
      formulas += fmt::format("{}0.2*sin({}*PI*t)", n == first ? "" : "|", 800 * n);
    }
    return fmt::format(" -f lavfi -i 'aevalsrc={}:d=0.4:s=48000{}' ", formulas,
                       layout.empty() ? "" : ":c=" + layout);
  }

  /// The number of each tone that is heard, channel after channel and track after track.
  static std::vector<int> tones_in(const ViewInfo& info) {
    constexpr int moments = 4800;
    std::vector<int> heard;
    for (const SideTrack& track : info.audio) {
      std::vector<float> samples(std::size_t{moments} * track.channels);
      AudioReader(track.parts, {48000, track.channels}, {-0.1}).read(samples);
      for (int n = 0; n < 12 * track.channels; ++n) {
        const int tone = n % 12 + 1;
        std::complex<double> sum;
        for (int t = 0; t < moments; ++t) {
          sum += std::polar(1.0, 2 * std::numbers::pi * tone * t / 120) *
                 double{samples[t * track.channels + n / 12]};
        }
        if (std::abs(sum) / moments > 0.03) {
          heard.push_back(tone);
        }
      }
    }
    return heard;
  }

  std::string messages;
};

TEST_F(Carried, EveryAudioTrackUnlessSomeArePicked) {
  ffmpeg("-i " + video("mute.mp4", {.frames = 12}) + tones(1, 1) + tones(2, 1) + tones(3, 2) +
         "-map 0 -map 1 -map 2 -map 3 -c:v copy -c:a pcm_s24le -metadata:s:a:2 language=ita a.mov");
  for (const char* name : {"b.mp4", "b.mkv"}) {
    const ViewInfo all = graded("a.mov", {.path = name});
    EXPECT_EQ(tones_in(all), counting(1, 4));
    EXPECT_EQ(all.audio.at(2).language, "ita");
  }
  EXPECT_THAT(tones_in(graded("a.mov", {.path = "b.mp4", .audio_tracks = {{{2, 0}}}})),
              ElementsAre(3, 4, 1));
  EXPECT_THROW(graded("a.mov", {.path = "b.mp4", .audio_tracks = {{{3}}}}), UsageError);
  graded("a.mov", {.path = "b.y4m"});
  EXPECT_THAT(messages, HasSubstr("no audio"));
}

TEST_F(Carried, ChannelsWithoutPlacesGetNone) {
  video("mute.mp4", {.frames = 12});
  for (const int channels : {6, 12}) {
    ffmpeg("-i mute.mp4" + tones(1, channels) + "-c:v copy -c:a pcm_s16be a.mkv");
    for (const Target target : {Target::none, Target::youtube}) {
      const ViewInfo info = graded("a.mkv", {.path = "b.mp4", .target = target});
      EXPECT_EQ(tones_in(info), counting(1, channels));
      EXPECT_EQ(info.audio.at(0).channels, target == Target::none ? channels : 2);
      EXPECT_THAT(messages, HasSubstr(fmt::format("its {} channels", channels)));
    }
    const ViewInfo joined = graded("a.mkv+a.mkv", {.path = "b.mkv"});
    EXPECT_EQ(tones_in(joined), counting(1, channels));
    EXPECT_EQ(joined.audio.at(0).layout, "");
  }
}

TEST_F(Carried, AStatedLayout) {
  video("mute.mp4", {.frames = 12});
  for (const std::string layout : {"quad", "4.0"}) {
    ffmpeg("-i mute.mp4" + tones(1, 4, layout) + "-c:v copy -c:a pcm_s16le a.mov");
    EXPECT_EQ(tones_in(graded("a.mov", {.path = "b.mp4"})), counting(1, 4));
    EXPECT_EQ(output_of("ffprobe -v error -select_streams a -show_entries stream=channel_layout "
                        "-of csv=p=0 b.mp4",
                        "."),
              layout + "\n");
  }
}

TEST_F(Carried, SubtitlesAndChaptersTrimmedWithThePicture) {
  video("mute.mp4", {.frames = 50, .rate = "10"});
  save("a.srt",
       "1\n00:00:00,100 --> 00:00:00,500\nBefore\n\n2\n00:00:00,800 --> 00:00:01,500\nFirst\n\n"
       "3\n00:00:02,500 --> 00:00:03,500\nLast\n\n4\n00:00:04,000 --> 00:00:04,500\nAfter\n");
  std::string marks = ";FFMETADATA1\n";
  for (const char* mark : {"0\nEND=1\ntitle=A", "1\nEND=2\ntitle=B", "2\nEND=5\ntitle=C"}) {
    marks += fmt::format("[CHAPTER]\nTIMEBASE=1/1\nSTART={}\n", mark);
  }
  ffmpeg("-i mute.mp4 -i a.srt -i " + save("marks", marks) +
         " -map 0 -map 1 -map_chapters 2 -c copy -metadata:s:s language=fra a.mkv");
  const auto expect_trimmed = [&](const ViewInfo& info, const std::string& name) {
    SCOPED_TRACE(name);
    EXPECT_EQ(info.subtitles.at(0).language, "fra");
    ASSERT_EQ(info.chapter_marks.size(), 2U);
    EXPECT_EQ(info.chapter_marks[1].title, "C");
    EXPECT_NEAR(info.chapter_marks[1].start, 1, 0.002);
    EXPECT_NEAR(info.chapter_marks[1].end, 2, 0.002);
    EXPECT_THAT(output_of("ffmpeg -v error -i " + name + " -f srt -", "."),
                testing::MatchesRegex(
                    "1\n00:00:00,000 --> 00:00:00,500\n[^\n]*First[^\n]*\n\n2\n00:00:01,500 --> "
                    "00:00:02,000\n[^\n]*Last[^\n]*\n\n"));
  };
  expect_trimmed(graded("a.mkv", {.path = "b.mkv"}, {{10}, 20}), "b.mkv");
  expect_trimmed(graded("a.mkv", {.path = "b.mp4"}, {{10}, 20}), "b.mp4");
  expect_trimmed(graded("b.mp4", {.path = "c.mkv"}), "c.mkv");
  EXPECT_THAT(graded("a.mkv", {.path = "c.mkv", .subtitle_tracks = {std::vector<int>{}}}).subtitles,
              testing::IsEmpty());
}

TEST_F(Carried, ATimecodeOnlyAsFastAsTheContainerCounts) {
  Take take{.rate = "480"};
  take.options += " -metadata timecode=01:00:00:00";
  EXPECT_EQ(graded(video("a.mkv", take), {.path = "b.mp4"}).timecode, std::nullopt);
  EXPECT_THAT(messages, HasSubstr("cannot hold a timecode"));
}

TEST_F(Carried, ExifWithOrientationAndSizeMadeTrue) {
  constexpr std::uint16_t model = 0x0110;
  constexpr std::uint16_t time_taken = 0x9003;
  TiffStructure exif;
  exif.append_directory({{model, TiffField::of_text("Planted One")},
                         {0x0112, TiffField::of_number(TiffType::unsigned_short, 6)},
                         {time_taken, TiffField::of_text("2020:04:29 11:49:53")}});
  const std::string jpeg =
      with_exif(load(photograph("a.jpg")), {exif.bytes.begin(), exif.bytes.end()});
  save("pair.mpo", mpo_of({{jpeg}, {jpeg}}));
  for (const char* name : {"b.jpg", "b.png", "b.tif", "b.mpo", "b.jps"}) {
    SCOPED_TRACE(name);
    const ViewInfo info = graded("pair.mpo", {.path = name});
    EXPECT_EQ(info.size.height, 96);
    EXPECT_EQ(info.exif.main.at(model).bytes, TiffField::of_text("Planted One").bytes);
    EXPECT_EQ(info.exif.photo.at(time_taken).bytes,
              TiffField::of_text("2020:04:29 11:49:53").bytes);
    const std::string file = load(name);
    EXPECT_EQ(TiffDirectory::first_in(view_of(file).from(file.find("II*")))
                  .subdirectory(0x8769)
                  ->number(0xA003),
              96);
    graded("pair.mpo", {.path = name, .strip_exif = true});
    EXPECT_THAT(load(name), Not(HasSubstr("Planted")));
  }
}

TEST_F(Carried, AnMpoOpensWithExifAndHasUsualSamplingFactors) {
  using namespace std::string_literals;
  for (const auto& [layout, luma] : {std::pair{"yuvj422p", '\x21'}, {"yuvj444p", '\x11'}}) {
    const std::string jpeg = load(photograph("a.jpg", "-pix_fmt "s + layout));
    graded(save("pair.mpo", mpo_of({{jpeg}, {jpeg}})), {.path = "b.mpo"});
    const std::string file = load("b.mpo");
    for (const IndexedPicture& picture : read_picture_metadata(view_of(file)).index) {
      EXPECT_EQ(file.substr(picture.offset + 6, 4), "Exif");
      EXPECT_EQ(file.substr(file.find("\xFF\xC0\0\x11"s, picture.offset) + 10, 9),
                "\1"s + luma + "\0\2\x11\1\3\x11\1"s);
    }
  }
}

}  // namespace
}  // namespace stereofuse::test
