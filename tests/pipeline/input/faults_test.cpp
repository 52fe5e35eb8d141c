#include <gmock/gmock.h>
#include <sys/stat.h>

#include "tests/support/picture_bytes.hpp"
#include "tests/support/test_card.hpp"

namespace stereofuse::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class InputFaults : public CardTest {
 protected:
  static std::string refusal_of(const std::string& name) { return refusal({{name, name}}); }

  /// Where the nth `marker` is in `bytes`, counting from 0.
  static std::size_t find_nth(const std::string& bytes, const std::string& marker, int n) {
    std::size_t at = bytes.find(marker);
    for (; n > 0; --n) {
      at = bytes.find(marker, at + 1);
    }
    return at;
  }

  /// Motion JPEG in which the frames `lost` are wiped.
  static std::string video_losing(const std::string& name, std::initializer_list<int> lost) {
    const std::string whole = load(video(
        name, {.frames = 8, .conversion = "format=yuvj420p", .options = "-c:v mjpeg -q:v 2"}));
    std::string bytes = whole;
    for (const int n : lost) {
      bytes.replace(find_nth(whole, "\xFF\xD8\xFF", n), 300, 300, '\0');
    }
    return save(name, bytes);
  }
};

TEST_F(InputFaults, WhatIsNoVideoIsRefusedByNameAndCause) {
  EXPECT_EQ(refusal_of("missing.mp4"), "missing.mp4: no such file");
  EXPECT_EQ(refusal_of(save("empty.mp4", "")), "empty.mp4: the file is empty");
  for (const std::string name : {"text.mp4", "text.txt", "text.mkv"}) {
    EXPECT_THAT(refusal_of(save(name, std::string(900, 'x'))), HasSubstr(name + ": not a video"));
  }
  EXPECT_THAT(refusal_of(save("text.jpg", "words")),
              HasSubstr("text.jpg: the picture cannot be decoded"));
  ffmpeg("-f lavfi -i sine=d=0.1 sound.m4a");
  EXPECT_EQ(refusal_of("sound.m4a"), "sound.m4a: it holds audio but no picture");
  ffmpeg("-i sound.m4a -i " + photograph("cover.png") +
         " -map 0 -map 1 -c copy -disposition:v attached_pic album.m4a");
  EXPECT_EQ(refusal_of("album.m4a"), "album.m4a: it holds audio but no picture");
  EXPECT_THAT(refusal_of(save("cut.mp4", load(video("a.mp4")).substr(0, 900))),
              HasSubstr("cut.mp4: the file ends before its index"));
  for (const std::string name : {"cut.jpg", "cut.png"}) {
    const std::string whole = load(photograph(name));
    EXPECT_THAT(refusal_of(save(name, whole.substr(0, whole.size() * 3 / 4))),
                HasSubstr(name + ": the picture cannot be decoded"));
  }
  EXPECT_THAT(refusal_of(save("a.dng", load(photograph("a.tif")))),
              HasSubstr("a.dng: not a known camera RAW format"));
  std::filesystem::create_directory("nothing");
  EXPECT_EQ(refusal_of("nothing"), "nothing: the folder holds no pictures or videos");
  EXPECT_THAT(refusal_of("nothing/%04d.png"), HasSubstr("%04d.png: no file has this name"));
  ASSERT_EQ(mkfifo("pipe.mp4", 0600), 0);
  EXPECT_THAT(refusal_of("pipe.mp4"), HasSubstr("pipe.mp4: not a regular file"));
}

TEST_F(InputFaults, AnyNameIsALocalFile) {
  const std::string clip = load(video("a.mp4"));
  const std::string picture = load(photograph("a.jpg", "-q:v 2"));
  for (const std::string stem :
       {"pravé oko 'x'", "100%d", "-dash", "pipe:0", "concat:a|b", "a+b", "*{?}"}) {
    EXPECT_EQ(read({{save(stem + ".mp4", clip), "a.mp4"}}).numbers(0), counting(0, 6)) << stem;
    EXPECT_TRUE(shows_card(read({{save(stem + ".jpg", picture), "a.jpg"}}).first(0), 5)) << stem;
  }
  EXPECT_EQ(refusal_of("file:a.mp4"), "file:a.mp4: no such file");
}

TEST_F(InputFaults, APlaylistIsNeverFollowed) {
  video("a.ts");
  save("list.m3u8", "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\na.ts\n#EXT-X-ENDLIST\n");
  save("list.mp4", "ffconcat version 1.0\nfile a.ts\n");
  EXPECT_THAT(refusal_of("list.m3u8"), HasSubstr("list.m3u8: a playlist is not followed"));
  EXPECT_THAT(refusal_of("list.mp4"), HasSubstr("list.mp4: a playlist is not followed"));
}

TEST_F(InputFaults, LimitsAreCheckedBeforeAnythingIsDecoded) {
  std::string png = load(photograph("a.png"));
  save("huge.png", png.replace(16, 8, encoded(30000, 4) + encoded(30000, 4)));
  EXPECT_THAT(refusal_of("huge.png"),
              HasSubstr("huge.png: a picture of 30000x30000 is past the limit"));
  save("huge.y4m", "YUV4MPEG2 W40000 H16 F25:1 C420\nFRAME\n");
  EXPECT_THAT(refusal_of("huge.y4m"),
              HasSubstr("huge.y4m: a picture of 40000x16 is past the limit"));
  EXPECT_EQ(refusal({std::vector<std::filesystem::path>(33, "missing.mp4")}),
            "33 views are past the limit of 32");
  EXPECT_EQ(read({std::vector<std::filesystem::path>(32, "a.png")}).views.size(), 32U);
}

TEST_F(InputFaults, LostFramesAreStoodInForAndCounted) {
  const std::vector<std::filesystem::path> sources{video("good.mp4", {.frames = 8}),
                                                   video_losing("bad.mov", {3, 4})};
  const Video video = read({sources});
  EXPECT_EQ(video.numbers(0), counting(0, 8));
  EXPECT_THAT(video.numbers(1), ElementsAre(0, 1, 2, 2, 5, 5, 6, 7));
  EXPECT_THAT(video.messages, HasSubstr("bad.mov: 2 damaged frames at 0.10-0.13 s"));
  EXPECT_THAT(refusal({.sources = sources, .strict = true}),
              HasSubstr("bad.mov: 1 damaged frame at 0.10 s"));
  EXPECT_EQ(read({.sources = sources, .strict = true}, {.excerpt = {{}, 3}}).sets.size(), 3U);
}

TEST_F(InputFaults, ALostFirstFrameDoesNotPutTheEyesOutOfStep) {
  const Video video = read({{video_losing("bad.mov", {0}), "bad.mov"}});
  EXPECT_THAT(video.numbers(0), ElementsAre(1, 1, 2, 3, 4, 5, 6, 7));
  EXPECT_THAT(video.messages, HasSubstr("1 damaged frame at 0.00 s"));
}

TEST_F(InputFaults, AHoleInALongGopStreamKeepsTheEyesInStep) {
  for (const std::string name : {"a.mp4", "a.mkv", "a.ts", "hevc.mp4"}) {
    Take take{.frames = 48};
    take.filters = "split[a][b];[b]crop=96:8:0:0,noise=alls=90:allf=t[n];[a][n]overlay=format=gbrp";
    take.options =
        name == "hevc.mp4"
            ? "-c:v libx265 -x265-params crf=8:keyint=8:open-gop=0:log-level=none -colorspace bt709"
            : take.options + " -g 8";
    std::string bytes = load(video(name, take));
    save("bad-" + name, bytes.replace(bytes.size() / 2, 3000, 3000, '\0'));
    for (const int threads : {2, 6}) {
      const Video video = read({{name, "bad-" + name}}, {.threads = threads});
      ASSERT_EQ(video.sets.size(), 48U) << name;
      EXPECT_EQ(video.numbers(1).back(), 47) << name;
      EXPECT_THAT(video.messages,
                  testing::ContainsRegex("bad-" + name + ": [0-9]+ damaged frames? at 0\\.[6-9]"));
    }
  }
}

TEST_F(InputFaults, AFileCutOffAfterItsIndexGivesWhatItHasAndSaysSo) {
  const std::string whole = load(video("a.mkv", {.frames = 50, .options = "-c:v ffv1"}));
  save("cut.mkv", whole.substr(0, whole.size() / 2));
  const Video video = read({{"a.mkv", "cut.mkv"}});
  EXPECT_NEAR(static_cast<double>(video.sets.size()), 24, 4);
  EXPECT_THAT(video.messages, testing::ContainsRegex("cut.mkv: .*cut off at 0\\.[6-9]"));
}

TEST_F(InputFaults, AMissingOrBrokenFileOfASequenceIsDamage) {
  photograph("%03d.png", "", 7);
  std::filesystem::remove("003.png");
  save("006.png", "broken");
  const Video video = read({{"%03d.png", "."}});
  EXPECT_THAT(video.numbers(0), ElementsAre(0, 1, 1, 3, 4, 4, 6));
  EXPECT_THAT(video.messages, HasSubstr("%03d.png: 2 damaged frames at 0.08 s, 0.20 s"));
}

}  // namespace
}  // namespace stereofuse::test
