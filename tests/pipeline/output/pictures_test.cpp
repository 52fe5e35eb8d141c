#include <cstdint>
#include <string>
#include <vector>

#include "tests/pipeline/output/writer_fixture.hpp"

namespace stereofuse::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

using Pictures = WriterTest;

Pattern noise(int depth) {
  return [depth](const SamplePosition& at) {
    return (at.x * 7919 + at.y * 104729 + at.plane * 1201 + at.view * 5003 + at.frame * 31) %
           (1 << depth);
  };
}

/// A pair of `pattern` side by side, as FFmpeg dumps a planar format.
std::string side_by_side(Size eye, const PixelFormat& format, const Pattern& pattern, int frames) {
  std::string bytes;
  for (int frame = 0; frame < frames; ++frame) {
    for (const int plane :
         format.matrix == Matrix::rgb ? std::array{1, 2, 0} : std::array{0, 1, 2}) {
      const auto [width, height] = format.plane_size(eye, plane);
      for (int i = 0; i < 2 * width * height; ++i) {
        const int code = pattern({i / width % 2, frame, plane, i % width, i / (2 * width)});
        bytes.append(reinterpret_cast<const char*>(&code), format.bytes_per_sample());
      }
    }
  }
  return bytes;
}

int byte_at(const std::string& bytes, int index) {
  return static_cast<std::uint8_t>(bytes.at(index));
}

TEST_F(Pictures, LosslessFormatsKeepEveryCode) {
  struct Case {
    const char* file;
    Size eye;
    PixelFormat format;
    const char* layout;
  };
  const PixelFormat deep{.depth = 10, .subsampling = Subsampling::s422};
  for (const auto& [file, eye, format, layout] : {
           Case{"a.mkv", {34, 18}, {}, "yuv420p"},
           Case{"odd-height.mkv", {34, 19}, {}, "yuv420p"},
           Case{"deep-odd.mkv", {34, 19}, {.depth = 10}, "yuv420p10le"},
           Case{"deep.mkv", {34, 19}, deep, "yuv422p10le"},
           Case{"rgb.mkv", {33, 17}, PixelFormat::srgb(8), "gbrp"},
           Case{"rgb16.mkv", {33, 17}, PixelFormat::srgb(16), "gbrp16le"},
           Case{"a.y4m", {32, 19}, {}, "yuv420p"},
           Case{"deep.y4m", {34, 18}, deep, "yuv422p10le"},
           Case{"a%d.png", {33, 17}, PixelFormat::srgb(8), "gbrp"},
           Case{"deep%d.png", {33, 17}, PixelFormat::srgb(16), "gbrp16le"},
           Case{"a%02d.TIF", {33, 17}, PixelFormat::srgb(16), "gbrp16le"},
       }) {
    SCOPED_TRACE(file);
    const bool is_video = std::string(file).ends_with("mkv");
    deliver({.path = file, .codec = is_video ? std::optional(Codec::ffv1) : std::nullopt},
            views_of(2, eye, format), 2, noise(format.depth));
    EXPECT_EQ(working_format, format);
    EXPECT_TRUE(decoded(file, layout) == side_by_side(eye, format, noise(format.depth), 2));
  }
}

TEST_F(Pictures, AnOddWidthGetsFullChromaWhereNothingMayBeLost) {
  deliver({.path = "a.mkv", .codec = Codec::ffv1}, views_of(2, {33, 17}), 2, noise(8));
  EXPECT_EQ(working_format.subsampling, Subsampling::s444);
  EXPECT_TRUE(decoded("a.mkv", "yuv444p") == side_by_side({33, 17}, working_format, noise(8), 2));
}

TEST_F(Pictures, AnOddSizeIsCroppedAndNotScaledForH264) {
  deliver({.path = "a.mp4", .crf = 0}, views_of(2, {33, 17}), 2, noise(8));
  EXPECT_TRUE(decoded("a.mp4", "yuv420p") == side_by_side({32, 16}, {}, noise(8), 2));
  EXPECT_THAT(messages, Contains(HasSubstr("cropped to 32x16")));
}

TEST_F(Pictures, EveryLayoutTakesAnOddSizeInEveryKindOfFile) {
  for (const Layout layout : {Layout::sbs, Layout::half_sbs, Layout::tab, Layout::half_tab,
                              Layout::grid, Layout::rows, Layout::anaglyph, Layout::separate}) {
    for (const char* file : {"a.mkv", "a.y4m", "a.png", "a.jpg"}) {
      for (const Size eye : {Size{35, 19}, Size{1, 1}}) {
        EXPECT_NO_THROW(
            deliver({.path = file, .overwrite = true, .layout = layout}, views_of(2, eye), 1))
            << file << " in layout " << static_cast<int>(layout) << " at width " << eye.width;
      }
    }
  }
}

TEST_F(Pictures, ViewsAreDrawnStraightIntoThePicture) {
  const std::vector<View> views = views_of(2, {64, 32});
  const OutputWriter writer({.path = folder / "a.y4m"}, views, {.clocks = {{}, {}}}, {});
  const Canvas canvas = writer.new_canvas();
  EXPECT_EQ(canvas.viewports[1].plane(0).data, canvas.pictures[0].plane(0).data + 64);
}

TEST_F(Pictures, EachLayoutPutsTheViewsInTheirPlaces) {
  struct Case {
    Layout layout;
    int views;
    Size size;
    std::vector<int> corners;  ///< Luma at top left, top right, bottom left and bottom right.
  };
  for (const auto& [layout, views, size, corners] : {
           Case{Layout::sbs, 1, {32, 16}, {60, 60, 60, 60}},
           Case{Layout::sbs, 3, {96, 16}, {60, 140, 60, 140}},
           Case{Layout::half_sbs, 2, {32, 16}, {60, 100, 60, 100}},
           Case{Layout::tab, 2, {32, 32}, {60, 60, 100, 100}},
           Case{Layout::half_tab, 2, {32, 16}, {60, 60, 100, 100}},
           Case{Layout::rows, 2, {32, 16}, {60, 60, 100, 100}},
           Case{Layout::grid, 3, {64, 32}, {60, 100, 140, 16}},
           Case{Layout::grid, 32, {192, 96}, {60, 4, 236, 16}},
       }) {
    SCOPED_TRACE(static_cast<int>(layout));
    const OutputOptions options{.path = "a.y4m", .overwrite = true, .layout = layout};
    ASSERT_EQ(deliver(options, views_of(views, {32, 16}), 1).size, size);
    const std::string file = folder.read("a.y4m");
    const std::string luma = file.substr(file.find("FRAME\n") + 6, size.area());
    const int last_row = size.width * (size.height - 1);
    EXPECT_EQ((std::vector{byte_at(luma, 0), byte_at(luma, size.width - 1), byte_at(luma, last_row),
                           byte_at(luma, last_row + size.width - 1)}),
              corners);
  }
}

TEST_F(Pictures, RowsAlternateInColourToo) {
  deliver({.path = "a.mkv", .layout = Layout::rows, .crf = 0}, views_of(2, {16, 16}), 1,
          [](const SamplePosition& at) { return 100 * at.view + at.y; });
  const std::string planes = decoded("a.mkv", "yuv422p");
  for (int y = 0; y < 16; ++y) {
    EXPECT_EQ(byte_at(planes, 16 * y), 100 * (y % 2) + y);
    EXPECT_EQ(byte_at(planes, 256 + 8 * y), 100 * (y % 2) + y);
  }
}

TEST_F(Pictures, AnAnaglyphShowsTheLeftEyeInRedAndKeepsGrey) {
  // Three pixels: white to the left eye alone, white to the right eye alone, and grey to both.
  deliver({.path = "a.png", .layout = Layout::anaglyph}, views_of(2, {3, 1}), 1,
          [](const SamplePosition& at) { return at.x == 2         ? 128
                                                : at.x == at.view ? 255
                                                                  : 0; });
  EXPECT_EQ(decoded("a.png", "rgb24"), std::string("\xFF\0\0\0\xFF\xFF\x80\x80\x80", 9));
}

TEST_F(Pictures, StreamsAndSeparateFilesHoldAViewEach) {
  deliver({.path = "a.mp4", .layout = Layout::streams}, views_of(2, {32, 16}));
  EXPECT_EQ(byte_at(decoded("a.mp4", "yuv420p", 1), 0), 100);
  deliver({.path = "b.mkv", .layout = Layout::separate}, views_of(2, {32, 16}));
  EXPECT_EQ(byte_at(decoded("b-right.mkv", "yuv420p"), 0), 100);
  deliver({.path = "c%02d.png", .layout = Layout::separate}, views_of(3, {32, 16}), 1);
  EXPECT_THAT(folder.names(), ElementsAre("a.mp4", "b-left.mkv", "b-right.mkv", "c00-0.png",
                                          "c00-1.png", "c00-2.png"));
}

TEST_F(Pictures, EveryCodecKeepsTenBits) {
  const auto between_codes = [](const SamplePosition& at) { return at.plane == 0 ? 402 : 512; };
  for (const Codec codec : {Codec::h264, Codec::hevc, Codec::av1, Codec::prores}) {
    SCOPED_TRACE(static_cast<int>(codec));
    const std::optional<double> crf = codec == Codec::prores ? std::nullopt : std::optional(4.0);
    deliver({.path = "a.mkv", .overwrite = true, .codec = codec, .crf = crf},
            views_of(2, {64, 64}, {.depth = 10}), 3, between_codes);
    const std::string samples = decoded("a.mkv", "yuv420p10le");
    EXPECT_EQ(samples.size(), 3 * frame_bytes({128, 64}, {.depth = 10}));
    EXPECT_NEAR(byte_at(samples, 0) + 256 * byte_at(samples, 1), 402, 1);
  }
}

TEST_F(Pictures, ATelevisionGetsEachEyeFittedBetweenBlackBars) {
  std::vector<View> views = views_of(2, {72, 48});
  views[0].info.pixel_aspect = {8, 9};  // 4:3, so 1440 of the screen's 1920 columns.
  deliver({.path = "a.y4m", .target = Target::tv}, views, 1);
  const std::string file = folder.read("a.y4m");
  EXPECT_THAT(file.substr(0, 80), HasSubstr("W1920 H1080 F25:1 Ip A1:1"));
  const auto bar = std::string(120, 16);
  EXPECT_EQ(file.substr(file.find("FRAME\n") + 6, 1920),
            bar + std::string(720, 60) + bar + bar + std::string(720, 100) + bar);
}

TEST_F(Pictures, StillsHaveSquarePixelsAndTiffHasSixteenBits) {
  std::vector<View> views = views_of(2, {30, 20});
  views[0].info.pixel_aspect = {4, 3};
  EXPECT_EQ(deliver({.path = "a.tiff"}, views, 1).size, (Size{80, 20}));
  EXPECT_EQ(working_format, PixelFormat::srgb(16));
}

TEST_F(Pictures, AJpsHasTheRightEyeFirst) {
  deliver({.path = "a.jps"}, views_of(2, {16, 16}), 1);
  const std::string luma = decoded("a.jps", "gray");
  EXPECT_NEAR(byte_at(luma, 0), 100, 1);
  EXPECT_NEAR(byte_at(luma, 31), 60, 1);
  EXPECT_THAT(folder.read("a.jps"), HasSubstr("_JPSJPS_"));
}

TEST_F(Pictures, TheIndexOfAnMpoLeadsToEachView) {
  deliver({.path = "a.mpo"}, views_of(3, {16, 16}), 1);
  const std::string file = folder.read("a.mpo");
  const auto number_at = [&](int at) {
    return byte_at(file, at + 3) << 24 | byte_at(file, at + 2) << 16 | byte_at(file, at + 1) << 8 |
           byte_at(file, at);
  };
  const int tiff = static_cast<int>(file.find("MPF")) + 4;
  ASSERT_EQ(file.substr(tiff, 2), "II");
  const int fields = tiff + number_at(tiff + 4) + 2;
  ASSERT_EQ(number_at(fields + 12 + 8), 3);
  int end = 0;
  for (int view = 0; view < 3; ++view) {
    const int entry = tiff + number_at(fields + 24 + 8) + 16 * view;
    EXPECT_EQ(number_at(entry) & 0xFFFFFF, 0x020002);
    const int start = view == 0 ? 0 : tiff + number_at(entry + 8);
    EXPECT_EQ(start, end);
    end = start + number_at(entry + 4);
    folder.write("view.jpg", file.substr(start, end - start));
    EXPECT_NEAR(byte_at(decoded("view.jpg", "gray"), 0), 60 + 40 * view, 1);
  }
  EXPECT_EQ(end, std::ssize(file));
}

TEST_F(Pictures, ASequenceAppearsWholeOrNotAtAll) {
  folder.write("02.png", "earlier");
  EXPECT_THAT([&] { deliver({.path = "%02d.png"}, views_of(2, {8, 8}), 4); },
              ThrowsMessage<FileError>(HasSubstr("02.png: already exists")));
  EXPECT_THAT(folder.names(), ElementsAre("02.png"));
  deliver({.path = "%02d.png"}, views_of(2, {8, 8}), 2);
  EXPECT_THAT(messages, Contains(HasSubstr("02.png and any later frames are left")));
}

TEST_F(Pictures, ASizeBeyondALimitIsRefusedWithTheLimit) {
  EXPECT_THAT([&] { deliver({.path = "a.y4m"}, views_of(32, {7680, 4320})); },
              ThrowsMessage<Error>(HasSubstr("over the limit of 250 megapixels")));
  EXPECT_THAT([&] { deliver({.path = "a.mkv"}, views_of(9, {1920, 1080})); },
              ThrowsMessage<FileError>(HasSubstr("H.264 takes at most 16384x16384")));
  EXPECT_THAT([&] { deliver({.path = "a.mkv", .codec = Codec::av1}, views_of(2, {64, 36})); },
              ThrowsMessage<FileError>(HasSubstr("AV1 takes at least 64x64")));
  EXPECT_THAT(folder.names(), ElementsAre());
}

TEST_F(Pictures, ContradictoryOptionsAreRefusedWithNothingWritten) {
  const std::vector<std::pair<OutputOptions, std::string>> cases{
      {{.path = "a.avi"}, "must be one of .mkv"},
      {{.path = "a.png"}, "a still holds one frame"},
      {{.path = "a.mp4", .codec = Codec::ffv1}, "cannot hold that `codec`"},
      {{.path = "a.mp4", .target = Target::master}, "needs .mov"},
      {{.path = "a.png", .codec = Codec::h264}, "are for .mkv"},
      {{.path = "a.png", .crf = 3}, "lossless"},
      {{.path = "a.jpg", .crf = 40}, "from 1 to 31"},
      {{.path = "a.mkv", .crf = 52}, "from 0 to 51"},
      {{.path = "a.mkv", .codec = Codec::ffv1, .crf = 1}, "FFV1 has no `crf`"},
      {{.path = "a.mkv", .preset = "quick"}, "it has ultrafast"},
      {{.path = "a.mkv", .layout = Layout::anaglyph}, "for two views, not for 3"},
      {{.path = "a.y4m", .layout = Layout::streams}, "try `layout` separate"},
      {{.path = "a.jps"}, "a JPS holds two views"},
      {{.path = "a.mpo", .layout = Layout::sbs}, "an MPO holds"},
      {{.path = "a.mkv", .audio = {AudioChoice::Kind::view, 3}}, "count from 0 to 2"},
  };
  for (const auto& refused : cases) {
    EXPECT_THAT([&] { deliver(refused.first, views_of(3, {16, 16})); },
                ThrowsMessage<UsageError>(HasSubstr(refused.second)));
  }
  EXPECT_THROW(deliver({.path = "a.mkv"}, views_of(2, {16, 16}), 0), Error);
  EXPECT_THAT(folder.names(), ElementsAre());
}

}  // namespace
}  // namespace stereofuse::test
