#include <malloc.h>

#include <string>
#include <vector>

#include "tests/pipeline/output/writer_fixture.hpp"

namespace stereofuse::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;

using Tags = WriterTest;

constexpr PixelFormat pq{.depth = 10,
                         .matrix = Matrix::bt2020,
                         .transfer = Transfer::pq,
                         .primaries = Primaries::bt2020};

TEST_F(Tags, APairCarriesEvery3dSignalOfItsFile) {
  struct Case {
    Layout layout;
    const char* file;
    const char* packing;
  };
  for (const auto& [layout, file, packing] :
       {Case{Layout::sbs, "a.mkv", "side by side"}, Case{Layout::half_sbs, "b.mp4", "side by side"},
        Case{Layout::tab, "c.mp4", "top and bottom"},
        Case{Layout::rows, "d.mkv", "interleaved lines"}}) {
    SCOPED_TRACE(file);
    deliver({.path = file, .layout = layout}, views_of(2, {32, 16}));
    EXPECT_THAT(probed(file), says({std::string("type=") + packing, "inverted=0"}));
    // Out of its container, the stream has only its SEI to say so.
    ffmpeg(std::string("-i ") + file + " -c copy bare.h264");
    EXPECT_THAT(probed("bare.h264", "-show_frames"), HasSubstr("Stereo 3D"));
  }
}

TEST_F(Tags, OtherThanAPairIsNotTaggedAs3d) {
  deliver({.path = "one.mkv"}, views_of(1, {32, 16}));
  deliver({.path = "three.mkv"}, views_of(3, {32, 16}));
  deliver({.path = "mixed.mkv", .layout = Layout::anaglyph}, views_of(2, {32, 16}));
  for (const char* file : {"one.mkv", "three.mkv", "mixed.mkv"}) {
    EXPECT_THAT(probed(file, "-show_frames"), Not(HasSubstr("Stereo 3D"))) << file;
  }
}

TEST_F(Tags, MatroskasDisplaySizeIsThatOfOneEye) {
  for (const Layout layout : {Layout::sbs, Layout::half_sbs, Layout::tab, Layout::half_tab}) {
    deliver({.path = "a.mkv", .overwrite = true, .layout = layout}, views_of(2, {64, 36}));
    const std::string file = folder.read("a.mkv");
    const auto one_byte_element = [&](const char* id_and_length) {
      return static_cast<unsigned char>(file.at(file.find(id_and_length) + 3));
    };
    EXPECT_EQ(one_byte_element("\x54\xB0\x81") * 9, one_byte_element("\x54\xBA\x81") * 16)
        << static_cast<int>(layout);
  }
}

TEST_F(Tags, ColourRateAndPixelAspectAreKept) {
  // Matroska states a display width in whole pixels, which this width gives.
  std::vector<View> views =
      views_of(2, {30, 16},
               {.matrix = Matrix::bt601, .range = Range::full, .primaries = Primaries::bt601_625});
  views[0].info.frame_rate = {30000, 1001};
  views[0].info.pixel_aspect = {16, 15};
  for (const char* file : {"a.mkv", "a.mp4", "a.mov"}) {
    deliver({.path = file}, views, 3);
    EXPECT_THAT(probed(file, "-count_frames"),
                says({"color_range=pc", "color_space=smpte170m", "color_primaries=bt470bg",
                      "color_transfer=bt709", "r_frame_rate=30000/1001",
                      "sample_aspect_ratio=16:15", "nb_read_frames=3"}));
  }
}

TEST_F(Tags, RgbAndUntaggedFootageBecomeTaggedBt709) {
  PixelFormat rgb = PixelFormat::srgb(8);
  rgb.primaries = Primaries::unspecified;
  deliver({.path = "a.mp4"}, views_of(2, {32, 16}, rgb));
  EXPECT_THAT(probed("a.mp4"), says({"pix_fmt=yuv420p", "color_range=tv", "color_space=bt709",
                                     "color_primaries=bt709", "color_transfer=bt709"}));
}

TEST_F(Tags, HdrKeepsItsMetadataInTheContainerAndInTheStream) {
  std::vector<View> views = views_of(2, {64, 64}, pq);
  views[0].info.mastering_display = {
      {{{0.68, 0.32}, {0.265, 0.69}, {0.15, 0.06}}}, {0.3127, 0.329}, 0.005, 1000};
  views[0].info.content_light = {900, 300};
  const auto has_metadata =
      says({"red_x=34000/50000", "green_y=34500/50000", "max_luminance=10000000/10000",
            "max_content=900", "max_average=300", "color_transfer=smpte2084",
            "color_primaries=bt2020", "pix_fmt=yuv420p10le"});
  EXPECT_FALSE(deliver({.path = "a.mp4", .codec = Codec::hevc}, views).tone_mapped);
  EXPECT_THAT(probed("a.mp4"), AllOf(has_metadata, says({"codec_tag_string=hvc1"})));
  ffmpeg("-i a.mp4 -c copy bare.hevc");
  EXPECT_THAT(probed("bare.hevc", "-show_frames"), has_metadata);
  deliver({.path = "a.mkv", .codec = Codec::av1}, views);
  EXPECT_THAT(probed("a.mkv"), says({"max_content=900", "color_transfer=smpte2084"}));
  deliver({.path = "b.mp4"}, views);
  EXPECT_THAT(probed("b.mp4"), has_metadata);
}

TEST_F(Tags, HdrIsToneMappedWhereItCannotStay) {
  std::vector<View> views = views_of(2, {32, 16}, pq);
  views[0].info.content_light = {900, 300};
  EXPECT_TRUE(deliver({.path = "a.png"}, views, 1).tone_mapped);
  EXPECT_TRUE(deliver({.path = "a.y4m", .target = Target::tv}, views, 1).tone_mapped);
  EXPECT_EQ(working_format, PixelFormat{});
  views[1].info.format = {};
  EXPECT_TRUE(deliver({.path = "a.mkv"}, views).tone_mapped);
  EXPECT_EQ(working_format, PixelFormat{.depth = 10});
  EXPECT_THAT(probed("a.mkv"), Not(HasSubstr("max_content")));
}

TEST_F(Tags, ATelevisionGetsWhatItCanPlay) {
  std::vector<View> views = views_of(
      2, {64, 36}, {.depth = 10, .subsampling = Subsampling::s422, .matrix = Matrix::bt601});
  deliver({.path = "a.mp4", .target = Target::tv}, views, 1);
  EXPECT_THAT(probed("a.mp4"),
              says({"width=1920", "height=1080", "sample_aspect_ratio=1:1", "profile=High",
                    "level=41", "pix_fmt=yuv420p", "color_space=bt709", "type=side by side"}));
  const std::string file = folder.read("a.mp4");
  EXPECT_LT(file.find("moov"), file.find("mdat"));

  views[0].info.frame_rate = {120000, 1001};
  EXPECT_EQ(deliver({.path = "b.mp4", .target = Target::tv, .preset = "veryfast"}, views, 4).frames,
            2);
  EXPECT_THAT(probed("b.mp4"), says({"level=42", "r_frame_rate=60000/1001"}));
  EXPECT_THAT(messages, Contains(HasSubstr("one frame in 2 is kept")));
}

TEST_F(Tags, TheOtherTargetsAreAsDocumentedAndAFlagBesideThemWins) {
  const std::vector<View> views = views_of(2, {64, 36}, {.subsampling = Subsampling::s422});
  deliver({.path = "a.mp4", .target = Target::youtube}, views);
  EXPECT_THAT(probed("a.mp4"), says({"width=64", "pix_fmt=yuv420p", "type=side by side"}));
  deliver({.path = "a.mov", .target = Target::master}, views);
  EXPECT_THAT(probed("a.mov"), says({"width=128", "codec_name=prores", "profile=HQ"}));
  deliver({.path = "a.mkv", .target = Target::master}, views);
  EXPECT_THAT(probed("a.mkv"), says({"codec_name=ffv1", "pix_fmt=yuv422p"}));
  deliver({.path = "b.mp4", .target = Target::youtube, .layout = Layout::tab, .codec = Codec::hevc},
          views);
  EXPECT_THAT(probed("b.mp4"), says({"codec_name=hevc", "height=72", "pix_fmt=yuv420p"}));
}

TEST_F(Tags, AVideoShorterThanItsEncodersDelayIsWhole) {
  // Fresh memory is filled with a pattern, so that a time read from it is always wrong.
  mallopt(M_PERTURB, 0x5a);
  for (const Codec codec : {Codec::h264, Codec::hevc, Codec::av1}) {
    for (const int frames : {1, 2, 3}) {
      deliver({.path = "a.mp4", .overwrite = true, .codec = codec}, views_of(2, {64, 64}), frames);
      EXPECT_THAT(probed("a.mp4", "-count_frames"),
                  says({"nb_read_frames=" + std::to_string(frames), "start_time=0.000000"}));
    }
  }
  mallopt(M_PERTURB, 0);
}

TEST_F(Tags, TimecodeFollowsTheTrimAndCreationTimeIsKept) {
  std::vector<View> views = views_of(2, {32, 16});
  views[0].info.timecode = "01:00:59;20";
  views[0].info.creation_time = "2021-03-04T05:06:07.000000Z";
  const Rational rate{30000, 1001};
  const Timeline timeline{
      .frame_rate = rate, .clocks = {{-15 / rate.value()}, {}}, .frames_expected = 2};
  for (const char* file : {"a.mkv", "a.mp4", "a.mov"}) {
    deliver({.path = file}, views, timeline);
    // Drop-frame timecode skips the numbers 00 and 01 at this minute.
    EXPECT_THAT(probed(file), says({"=01:01:00;07", "creation_time=2021-03-04T05:06:07.000000Z",
                                    "stream.0.codec_type=video"}));
  }
}

}  // namespace
}  // namespace stereofuse::test
