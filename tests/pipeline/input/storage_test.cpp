// The same take gives the same picture however it was stored.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "pipeline/io/input/view_reader.hpp"
#include "tests/support/test_card.hpp"

namespace stereofuse::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct Storage {
  std::string file;
  std::string conversion;
  std::string options;
  int depth = 8;
  Size size{96, 64};
  int tolerance = 3;
};

void PrintTo(const Storage& storage, std::ostream* stream) {  // NOLINT: GoogleTest's name.
  *stream << storage.file;
}

const std::vector<Storage>& storages() {
  const std::string tags = " -colorspace bt709 -color_range tv";
  const std::string x264 = "-c:v libx264 -crf 8";
  const std::string widened = "r=round(val/256)*257:g=round(val/256)*257:b=round(val/256)*257";
  static const std::vector<Storage> table{
      {"h264.mts", to_ycbcr("yuv420p"), x264 + tags + " -f mpegts"},
      {"h264.avi", to_ycbcr("yuv420p"), x264 + tags},
      {"bare.h264", to_ycbcr("yuv420p"), x264 + tags},
      {"hevc.mp4", to_ycbcr("yuv420p10le"), "-c:v libx265 -x265-params crf=6:log-level=none" + tags,
       10},
      {"av1.mkv", to_ycbcr("yuv420p"), "-c:v libaom-av1 -cpu-used 8 -crf 4" + tags},
      {"prores.mov", to_ycbcr("yuv422p10le"), "-c:v prores_ks -profile:v 3" + tags, 10},
      {"prores_alpha.mov", to_ycbcr("yuva444p10le"), "-c:v prores_ks -profile:v 4" + tags, 12},
      {"dnxhr.mxf", to_ycbcr("yuv422p"), "-c:v dnxhd -profile:v dnxhr_hq" + tags, 8, {256, 128}},
      {"mjpeg.avi", to_ycbcr("yuvj422p", "smpte170m", "pc"), "-c:v mjpeg -q:v 2"},
      {"dv.avi", to_ycbcr("yuv422p", "smpte170m"), "-c:v dvvideo -pix_fmt yuv411p", 8, {720, 480}},
      {"full_range.mp4", to_ycbcr("yuv420p", "bt709", "pc"),
       x264 + " -colorspace bt709 -color_range pc"},
      {"bt601.mp4", to_ycbcr("yuv420p", "smpte170m"), x264 + " -colorspace smpte170m"},
      {"bt2020.mkv",
       to_ycbcr("yuv444p16le", "bt2020nc"),
       "-c:v ffv1 -colorspace bt2020nc",
       16,
       {96, 64},
       0},
      {"untagged_sd.mp4", to_ycbcr("yuv420p,setparams=colorspace=unknown", "smpte170m"), x264},
      {"untagged_hd.mp4", to_ycbcr("yuv420p,setparams=colorspace=unknown"), x264, 8, {1280, 64}},
      {"odd_size.mkv", to_ycbcr("yuv444p"), "-c:v ffv1 -pix_fmt yuv420p" + tags, 8, {97, 65}},
      {"packed_422.avi", to_ycbcr("yuv422p", "smpte170m"), "-c:v rawvideo -pix_fmt yuyv422"},
      {"rgb.mkv", "null", "-c:v libx264rgb -crf 0", 8, {96, 64}, 0},
      {"rgb_bottom_up.avi", "null", "-c:v rawvideo -pix_fmt bgr24", 8, {96, 64}, 0},
      {"rgba.mov", "null", "-c:v png -pix_fmt rgba", 8, {96, 64}, 0},
      {"rgb_16.mov",
       "format=gbrp16le,lutrgb=" + widened,
       "-c:v png -pix_fmt rgb48be",
       16,
       {96, 64},
       0},
      {"palette.mov", "split[a][b];[a]palettegen[p];[b][p]paletteuse", "-c:v png", 8, {96, 64}, 0},
  };
  return table;
}

class StoredAs : public CardTest, public testing::WithParamInterface<Storage> {};

TEST_P(StoredAs, GivesTheSameColoursAndFrames) {
  const Storage& storage = GetParam();
  video(storage.file, {.rate = "30000/1001",
                       .conversion = storage.conversion,
                       .options = storage.options,
                       .size = storage.size});
  const Video read_back = read({{storage.file, storage.file}});
  EXPECT_EQ(read_back.numbers(1), counting(0, 6));
  EXPECT_TRUE(shows_card(read_back.first(1), storage.tolerance));
  const ViewInfo& info = read_back.views[1].info;
  EXPECT_EQ(info.size, storage.size);
  EXPECT_EQ(info.format.depth, storage.depth);
  EXPECT_EQ(info.frame_rate, (Rational{30000, 1001}));
  EXPECT_THAT(read_back.messages, testing::Not(testing::ContainsRegex("damaged|cut off")));
}

INSTANTIATE_TEST_SUITE_P(Input, StoredAs, testing::ValuesIn(storages()));

using Colour = CardTest;

TEST_F(Colour, GreyStaysGreyAndExact) {
  for (const std::string layout : {"gray", "ya8", "gray16be"}) {
    video("grey.png",
          {.frames = 1, .conversion = "extractplanes=g", .options = "-pix_fmt " + layout});
    EXPECT_EQ(colour_at(read({{"grey.png", "grey.png"}}).first(0), 0.75, 0.25),
              (Codes{180, 180, 180}))
        << layout;
  }
}

TEST_F(Colour, SaysWhatItGuessedAndTakesOverrides) {
  video("a.y4m",
        {.conversion = to_ycbcr("yuv420p,setparams=range=unknown", "bt709", "pc"), .options = ""});
  const Video guessed = read({{"a.y4m", "a.y4m"}});
  EXPECT_THAT(guessed.views[0].provenance.guesses,
              ElementsAre("SDR", "the BT.601 matrix", "limited range"));
  EXPECT_THAT(guessed.messages, HasSubstr("a.y4m: not stated, so assumed: SDR"));
  EXPECT_FALSE(shows_card(guessed.first(0)));

  const Video told = read(
      {.sources = {"a.y4m", "a.y4m"}, .colour = {Range::full, Matrix::bt709, Transfer::bt709}});
  EXPECT_TRUE(shows_card(told.first(0)));
  EXPECT_EQ(told.messages, "");
}

TEST_F(Colour, ALinearOverrideIsConverted) {
  photograph("a.png");
  const Video linear =
      read({.sources = {"a.png", "a.png"}, .colour = {.transfer = Transfer::linear}});
  EXPECT_NEAR(colour_at(linear.first(0), 0.25, 0.25)[1], 110, 1);  // 40/255 through the sRGB curve.
}

TEST_F(Colour, RefusesAMatrixItCannotConvert) {
  video("a.mp4", {.options = "-c:v libx264 -colorspace ycgco"});
  EXPECT_THAT(refusal({{"a.mp4", "a.mp4"}}), HasSubstr("a.mp4: its colour matrix, ycgco, cannot"));
}

TEST_F(Colour, ReadsChromaSiting) {
  video("a.mp4", {.options = "-c:v libx264 -chroma_sample_location topleft"});
  EXPECT_EQ(probe_views({{"a.mp4"}})[0].info.format.siting, ChromaSiting::top_left);
}

TEST_F(Colour, HdrKeepsItsDepthAndMetadataAndIsToneMappedForSdr) {
  // From sRGB to PQ in BT.2020's primaries (BT.2087), with white at 203 cd/m².
  const auto curve = [](const std::string& of_val) {
    return fmt::format(R"(lutrgb=r='\''{0}'\'':g='\''{0}'\'':b='\''{0}'\'',)", of_val);
  };
  const std::string to_pq =
      "format=gbrp16le," + curve("65535*pow((val/65535+0.055)/1.055,2.4)") +
      "colorchannelmixer=.6274:.3293:.0433:0:.0691:.9195:.0114:0:.0164:.0880:.8956," +
      curve(
          "st(0,pow(val/65535*0.0203,0.15930));65535*pow((0.8359375+18.8515625*ld(0))/"
          "(1+18.6875*ld(0)),78.84375)");
  video("pq.mp4", {.conversion = to_pq + to_ycbcr("yuv420p12le", "bt2020nc"),
                   .options = "-c:v libx265 -color_trc smpte2084 -color_primaries bt2020 "
                              "-colorspace bt2020nc -x265-params "
                              "'lossless=1:log-level=none:max-cll=900,300:master-display=G(13250,"
                              "34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(10000000,50)'"});
  const Video sdr = read({{"pq.mp4", "pq.mp4"}});
  const ViewInfo& info = sdr.views[0].info;
  EXPECT_EQ(info.format.transfer, Transfer::pq);
  EXPECT_EQ(info.format.depth, 12);
  EXPECT_EQ(info.content_light.value().max_content, 900);
  EXPECT_DOUBLE_EQ(info.mastering_display.value().max_luminance, 1000);
  EXPECT_DOUBLE_EQ(info.mastering_display.value().rgb_primaries[0][0], 0.68);
  EXPECT_TRUE(shows_card(sdr.first(0)));
}

using Geometry = CardTest;

TEST_F(Geometry, RotationTagsAreUndone) {
  const std::array<std::pair<std::string, std::string>, 3> turns{
      {{"transpose=clock", "90"}, {"hflip,vflip", "180"}, {"transpose=cclock", "270"}}};
  for (const auto& [turn, tag] : turns) {
    video("lying.mp4", {.filters = turn});
    ffmpeg("-i lying.mp4 -c copy -metadata:s:v rotate=" + tag + " tagged.mp4");
    const Video upright = read({{"tagged.mp4", "tagged.mp4"}});
    EXPECT_EQ(upright.views[0].info.size, (Size{96, 64})) << tag;
    EXPECT_TRUE(shows_card(upright.first(0))) << tag;
  }
}

TEST_F(Geometry, AMirrorTagIsUndone) {
  std::string bytes = load(video("mirrored.mp4", {.filters = "hflip"}));
  bytes.replace(bytes.find("tkhd") + 44, 2, "\xFF\xFF");  // The matrix's first term becomes -1.
  save("mirrored.mp4", bytes);
  EXPECT_TRUE(shows_card(read({{"mirrored.mp4", "mirrored.mp4"}}).first(0)));
}

TEST_F(Geometry, FlipAndSwapFollowTheRig) {
  video("a.mp4");
  video("b.mp4", {.filters = "vflip", .first_number = 20});
  const Video rig =
      read({.sources = {"a.mp4", "b.mp4"}, .flips = {{0, false, true}}, .swap_eyes = true});
  EXPECT_TRUE(shows_card(rig.first(0)));
  EXPECT_EQ(card_number(rig.first(0)), 20);
  EXPECT_EQ(card_number(rig.first(1)), 0);
  EXPECT_THAT(refusal({.sources = {"a.mp4", "b.mp4"}, .flips = {{2, true}}}), HasSubstr("view 2"));
}

TEST_F(Geometry, AnotherShapeIsCroppedAndAnAnamorphicOneIsNot) {
  video("a.mp4");
  video("wider.mp4", {.filters = "pad=128:64:16:0"});
  video("tagged.mp4", {.filters = "scale=48:64,setsar=2"});
  video("tagged_square.mp4", {.filters = "scale=48:64,setsar=1"});
  const Video all = read({{"a.mp4", "wider.mp4", "tagged.mp4", "tagged_square.mp4"}});
  EXPECT_EQ(all.first(1).size(), (Size{96, 64}));
  EXPECT_NEAR(colour_at(all.first(1), 0.04, 0.25)[0], card_red[0], 6);
  EXPECT_EQ(all.first(2).size(), (Size{48, 64}));
  EXPECT_EQ(all.first(3).size(), (Size{48, 32}));
}

TEST_F(Geometry, AnUnstatedPixelAspectIsJudgedByThePicture) {
  const std::string scene = "-f lavfi -i 'mandelbrot=s=320x180,trim=end_frame=1' -pix_fmt yuv420p";
  ffmpeg(scene +
         " -vf setsar=0 wide.mp4 -vf scale=240:180,setsar=0 squeezed.mp4 -vf crop=240:180,setsar=0 "
         "narrow.mp4");
  const std::vector<View> views = probe_views({{"squeezed.mp4", "wide.mp4", "narrow.mp4"}});
  EXPECT_EQ(views[0].info.pixel_aspect, (Rational{4, 3}));
  EXPECT_THAT(views[0].provenance.guesses, testing::Contains(HasSubstr("pixels of 4:3")));
  EXPECT_EQ(views[1].info.pixel_aspect, Rational{});
  EXPECT_EQ(views[2].info.pixel_aspect, Rational{});
}

TEST_F(Geometry, ParallaxDoesNotHideOrFeignAnUnstatedPixelAspect) {
  const std::string scene =
      "-f lavfi -i 'color=gray:s=160x68,noise=alls=100,scale=640:270,trim=end_frame=1' -lavfi ";
  ffmpeg(scene + "crop=480:270:0:0,setsar=0 left.mp4");
  // The far half has a parallax of 8% of the width, and the near half of 20%.
  const std::string right =
      "split[a][b];[a]crop=480:136:40:0[far];[b]crop=480:134:96:136[near];[far][near]vstack";
  for (const auto& [change, aspect] : {std::pair{"scale=360:270", Rational{4, 3}},
                                       {"scale=720:270", {2, 3}},
                                       {"crop=360:270", {}},
                                       {"crop=480:200", {}}}) {
    ffmpeg(fmt::format("{}'{},{},setsar=0' -y right.mp4", scene, right, change));
    EXPECT_EQ(probe_views({{"left.mp4", "right.mp4"}})[1].info.pixel_aspect, aspect) << change;
  }
}

TEST_F(Geometry, ASizeChangeInMidStreamKeepsTheFirstSize) {
  video("a.ts");
  video("b.ts", {.size = {192, 128}, .first_number = 6});
  save("joined.ts", load("a.ts") + load("b.ts"));
  const Video joined = read({{"joined.ts", "joined.ts"}});
  EXPECT_EQ(joined.numbers(0), counting(0, 12));
  EXPECT_EQ(joined.sets.back().frames[0].size(), (Size{96, 64}));
  EXPECT_TRUE(shows_card(joined.sets.back().frames[0]));
}

TEST_F(Geometry, InterlacedVideoLosesItsCombing) {
  // The two fields of a frame show the card's numbers 2n and 2n + 1.
  Take take{.frames = 12, .rate = "50"};
  take.conversion = to_ycbcr("yuv422p,tinterlace=interleave_top,setfield=tff");
  take.options = "-c:v libx264 -crf 1 -flags +ildct+ilme -top 1 -colorspace bt709";
  video("a.mts", take);
  const Video progressive = read({{"a.mts", "a.mts"}});
  EXPECT_EQ(progressive.timeline.frame_rate, (Rational{25, 1}));
  EXPECT_EQ(progressive.numbers(0), counting(0, 6, 2));
  const Frame& frame = progressive.sets[3].frames[0];
  EXPECT_NEAR(colour_at(frame, 0.75, 48.5 / 64)[1], colour_at(frame, 0.75, 49.5 / 64)[1], 1);
  EXPECT_THAT(progressive.views[0].provenance.steps, ElementsAre("deinterlaced"));
}

TEST_F(Geometry, AFrameInTheWorkingFormatIsNotCopied) {
  const std::string name = photograph("a.jpg");
  const std::vector<View> views = find_views({{name, name}}, {});
  const Timeline timeline = plan_timeline(views, 0, std::vector<ViewClock>(2), {});
  EXPECT_EQ(
      FrameSetReader(views, timeline, views[0].info.format, {}).next()->frames[0].plane(0).data,
      ViewReader(views[0]).next()->frame.plane(0).data);
}

}  // namespace
}  // namespace stereofuse::test
