#include "batch/planning.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include "batch/state/batch_folder.hpp"
#include "batch/state/plan_file.hpp"
#include "tests/support/picture_bytes.hpp"
#include "tests/support/process.hpp"
#include "tests/support/test_card.hpp"

namespace stereofuse::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::UnorderedElementsAre;
using Lines = std::vector<std::string>;

class Planning : public CardTest {
 protected:
  /// Makes files that nothing can open, so that only their names can pair them.
  static void touch(std::string_view names) {
    for (const std::string& name : words_of(names)) {
      fs::create_directories(fs::path(name).parent_path());
      save(name, "x");
    }
  }

  /// A video whose audio is that of an `event` from `late` seconds into it.
  static void record(const std::string& name, int event, double late, double seconds,
                     const std::string& clock) {
    fs::create_directories(fs::path(name).parent_path());
    ffmpeg(fmt::format(
        "-f lavfi -i color=gray:s=64x48:r=10 -f lavfi -i \"anoisesrc=r=16000:seed={0},volume="
        "'abs(sin({0}*t*t))':eval=frame,atrim=start={1},asetpts=PTS-STARTPTS\" -t {2} "
        "-metadata creation_time={3} {4}",
        event, late, seconds, clock, name));
  }

  /// ffmpeg's input for the textured `place`, seen from `x` pixels along.
  static std::string view_of_place(int place, const std::string& x) {
    return fmt::format(
        "-f lavfi -i "
        "\"life=s=60x36:seed={}:ratio=0.5:r=10,trim=end_frame=1,format=gray,scale=420:252,loop=-1:"
        "1,"
        "setpts=N/10/TB,crop=320:240:'{}':6\"",
        place, x);
  }

  /// A video without audio. With `x` a function of the time, the camera pans.
  static void record_silent(const std::string& name, int place, const std::string& x,
                            double seconds, const std::string& clock = "") {
    fs::create_directories(fs::path(name).parent_path());
    ffmpeg(fmt::format("{} -t {} -pix_fmt yuv420p -preset ultrafast {}{} {}",
                       view_of_place(place, x), seconds,
                       clock.empty() ? "" : "-metadata creation_time=", clock, name));
  }

  static void snap(const std::string& name, int place, int x, const std::string& clock = "") {
    fs::create_directories(fs::path(name).parent_path());
    ffmpeg(view_of_place(place, std::to_string(x)) + " -frames 1 -q 3 " + name);
    const auto directory = [](int tag, int type, int count, int value) {
      return encoded(1, 2) + encoded(tag, 2) + encoded(type, 2) + encoded(count, 4) +
             encoded(value, 4) + encoded(0, 4);
    };
    if (!clock.empty()) {
      save(name, with_exif(load(name), "MM" + encoded(42, 2) + encoded(8, 4) +
                                           directory(0x8769, 4, 1, 26) +
                                           directory(0x9003, 2, 20, 44) + clock + '\0'));
    }
  }

  /// Each as "OUTPUT: SOURCE SOURCE".
  Lines takes_in(std::string_view roots, BatchOptions options = {}) {
    const Lines words = words_of(roots);
    options.roots = {words.begin(), words.end()};
    options.folder = "shoot/out";
    plan_ = make_plan(options, {});
    Lines lines;
    for (const PlannedTake& take : plan_.takes) {
      lines.push_back(fmt::format("{}{}: {}", take.name, take.format,
                                  fmt::join(Lines(take.sources.begin(), take.sources.end()), " ")));
    }
    return lines;
  }

  [[nodiscard]] Lines unpaired() const {
    Lines files(plan_.unpaired.size());
    std::ranges::transform(plan_.unpaired, files.begin(), &UnpairedFile::file);
    return files;
  }

  Plan plan_;
};

TEST_F(Planning, PairsByNameInAnyCaseAndSkipsWhatIsNoFootage) {
  touch(
      "shoot/a_L.mp4 shoot/a_r.MP4 shoot/LEFT-b.mov shoot/right-b.mov shoot/c_L_01.jpg "
      "shoot/c_R_01.jpg shoot/d_l.CR2 shoot/d_r.CR2 shoot/d_l.JPG shoot/d_r.JPG shoot/._a_L.mp4 "
      "shoot/a_L.THM shoot/a_L.LRV shoot/a_L.xml shoot/Proxy/a_L.mp4 shoot/a_L_proxy.mp4 "
      "shoot/e_L.mp4 shoot/out/f_L.mkv shoot/out/f_R.mkv shoot/bright.mp4 shoot/bleft.mp4x");
  EXPECT_THAT(takes_in("shoot"), UnorderedElementsAre("a.mkv: shoot/a_L.mp4 shoot/a_r.MP4",
                                                      "b.mkv: shoot/LEFT-b.mov shoot/right-b.mov",
                                                      "c_01.png: shoot/c_L_01.jpg shoot/c_R_01.jpg",
                                                      "d.png: shoot/d_l.CR2 shoot/d_r.CR2"));
  EXPECT_THAT(unpaired(), UnorderedElementsAre("shoot/e_L.mp4", "shoot/bright.mp4"));
}

TEST_F(Planning, PairsTwinFoldersWithTheLeftEyeFirst) {
  touch("shoot/Right/x/a.mp4 shoot/Left/x/A.MP4 shoot/Left/b.mp4 one/c.mp4 two/c.mp4");
  const std::string pair = "A.mkv: shoot/Left/x/A.MP4 shoot/Right/x/a.mp4";
  EXPECT_THAT(takes_in("shoot"), ElementsAre(pair));
  EXPECT_THAT(unpaired(), ElementsAre("shoot/Left/b.mp4"));
  EXPECT_THAT(takes_in("shoot/Right shoot/Left"), ElementsAre(pair));
  EXPECT_THAT(takes_in("two one"), ElementsAre("c.mkv: two/c.mp4 one/c.mp4"));
}

TEST_F(Planning, NeverGuessesBetweenTwoPartners) {
  touch("shoot/a_L.mp4 shoot/a_R.mp4 shoot/a_R.mov");
  EXPECT_THAT(takes_in("shoot"), IsEmpty());
  ASSERT_THAT(unpaired(), testing::SizeIs(3));
  EXPECT_EQ(plan_.unpaired[0].reason, "it fits both shoot/a_R.mov and shoot/a_R.mp4");
}

TEST_F(Planning, GivesTwoTakesTwoNamesWhateverTheirCase) {
  touch(
      "shoot/1/a_L.mp4 shoot/1/a_R.mp4 shoot/2/A_L.mp4 shoot/2/A_R.mp4 shoot/2/a_2_L.mp4 "
      "shoot/2/a_2_R.mp4 shoot/3/index_L.mp4 shoot/3/index_R.mp4 shoot/4/left.mp4 "
      "shoot/4/right.mp4 shoot/5/%d?_L.mp4 shoot/5/%d?_R.mp4");
  takes_in("shoot");
  Lines names(plan_.takes.size());
  std::ranges::transform(plan_.takes, names.begin(), &PlannedTake::name);
  EXPECT_THAT(names, UnorderedElementsAre("a", "a_2", "A_3", "index_2", "4", "_d_"));
}

TEST_F(Planning, JoinsChaptersAndTakesAFileThatHoldsBothEyes) {
  fs::create_directories("shoot/left");
  fs::create_directories("shoot/right");
  video("shoot/both.mkv", {.options = "-c:v ffv1 -metadata:s:v stereo_mode=left_right"});
  video("clip.mp4");
  for (const char* name : {"left/GX010007", "left/GX020007", "right/GX010007", "right/GX020007"}) {
    fs::copy_file("clip.mp4", fmt::format("shoot/{}.MP4", name));
  }
  EXPECT_THAT(takes_in("shoot"),
              ElementsAre("GX010007.mkv: shoot/left/GX010007.MP4 shoot/right/GX010007.MP4",
                          "both.mkv: shoot/both.mkv"));
  EXPECT_EQ(plan_.takes.at(0).files.size(), 4);
  EXPECT_THAT(unpaired(), IsEmpty());
}

TEST_F(Planning, PairsTwoCardsByTimeAndAudioThoughAClockIsWrong) {
  record("one/C0001.mp4", 1, 0, 8, "2024-05-01T10:00:00");
  record("one/C0002.mp4", 2, 0, 8, "2024-05-01T10:05:00");
  record("one/C0003.mp4", 3, 0, 8, "2024-05-01T10:09:00");
  record("two/MVI_0041.mp4", 1, 0.7, 8, "2019-01-01T00:00:01");
  record("two/MVI_0042.mp4", 2, 1.5, 7, "2019-01-01T00:05:02");
  // At the right time and of the right length, but of something else.
  record("two/MVI_0043.mp4", 4, 0, 8, "2019-01-01T00:09:00");
  EXPECT_THAT(takes_in("one two"), ElementsAre("C0001.mkv: one/C0001.mp4 two/MVI_0041.mp4",
                                               "C0002.mkv: one/C0002.mp4 two/MVI_0042.mp4"));
  EXPECT_THAT(unpaired(), ElementsAre("one/C0003.mp4", "two/MVI_0043.mp4"));
}

TEST_F(Planning, BelievesTheAudioWhereOneCamerasCounterRanAhead) {
  record("one/C0001.mp4", 1, 0, 8, "2024-05-01T10:00:00");
  record("two/C0001.mp4", 5, 0, 4, "2024-05-01T09:50:00");
  record("two/C0002.mp4", 1, 0.5, 8, "2024-05-01T10:00:01");
  EXPECT_THAT(takes_in("one two"), ElementsAre("C0001.mkv: one/C0001.mp4 two/C0002.mp4"));
  EXPECT_THAT(unpaired(), ElementsAre("two/C0001.mp4"));
}

TEST_F(Planning, EqualCountersPairNothingThatAudioSpeaksAgainst) {
  // The cards have as many videos, and of one length.
  for (int n = 1; n <= 3; ++n) {
    record(fmt::format("one/C000{}.mp4", n), n, 0, 6, fmt::format("2024-05-01T10:{}0:00", n));
    record(fmt::format("two/C000{}.mp4", n), n + 1, 0.4, 6,
           fmt::format("2024-05-01T10:{}0:00", n + 1));
  }
  EXPECT_THAT(takes_in("one two"), ElementsAre("C0002.mkv: one/C0002.mp4 two/C0001.mp4",
                                               "C0003.mkv: one/C0003.mp4 two/C0002.mp4"));
  EXPECT_EQ(plan_.takes.at(0).paired_by, PairedBy::audio);
  EXPECT_THAT(unpaired(), ElementsAre("one/C0001.mp4", "two/C0003.mp4"));
  EXPECT_THAT(plan_.unpaired.at(0).remedy, testing::HasSubstr("manifest"));
  EXPECT_THAT(takes_in("one two", {.trusts_names = true}), testing::SizeIs(3));
}

TEST_F(Planning, AFalseStartLosesToTheTakeAfterIt) {
  record("one/GX010001.mp4", 1, 0, 18, "2024-05-01T10:00:00");
  record("two/GX010001.mp4", 1, 0.5, 5, "2024-05-01T10:00:01");
  record("two/GX010002.mp4", 1, 7, 11, "2024-05-01T10:00:07");
  EXPECT_THAT(takes_in("one two"), ElementsAre("GX010001.mkv: one/GX010001.mp4 two/GX010002.mp4"));
  EXPECT_THAT(unpaired(), ElementsAre("two/GX010001.mp4"));
}

TEST_F(Planning, SilentVideosOfOnePlacePairByTimeThoughAClockIsWrong) {
  record_silent("one/C0001.mp4", 1, "0", 2, "2024-05-01T10:00:00");
  record_silent("one/C0002.mp4", 1, "0", 2, "2024-05-01T10:07:00");
  record_silent("one/C0003.mp4", 1, "0", 2, "2024-05-01T10:11:00");
  record_silent("two/C0001.mp4", 1, "8", 2, "2016-01-01T00:07:02");
  record_silent("two/C0002.mp4", 1, "8", 2, "2016-01-01T00:11:01");
  record_silent("two/C0003.mp4", 1, "8", 2, "2016-01-01T00:30:00");
  EXPECT_THAT(takes_in("one two"), ElementsAre("C0002.mkv: one/C0002.mp4 two/C0001.mp4",
                                               "C0003.mkv: one/C0003.mp4 two/C0002.mp4"));
  EXPECT_EQ(plan_.takes.at(0).paired_by, PairedBy::time);
}

TEST_F(Planning, SilentVideosOnTimePairWithADoubtThoughTheirFramesDiffer) {
  record_silent("one/C0001.mp4", 1, "0", 2, "2024-05-01T10:00:00");
  record_silent("two/MVI_0007.mp4", 2, "0", 2, "2024-05-01T10:00:02");
  EXPECT_THAT(takes_in("one two"), ElementsAre("C0001.mkv: one/C0001.mp4 two/MVI_0007.mp4"));
  EXPECT_THAT(plan_.takes.at(0).doubt, testing::HasSubstr("their content does not confirm"));
}

TEST_F(Planning, SilentVideosWithoutTimesPairByWhatTheyShow) {
  record_silent("one/C0001.mp4", 1, "0", 2);
  record_silent("one/C0002.mp4", 2, "0", 2);
  record_silent("two/C0001.mp4", 2, "8", 2);
  record_silent("two/C0002.mp4", 3, "8", 2);
  EXPECT_THAT(takes_in("one two"), ElementsAre("C0002.mkv: one/C0002.mp4 two/C0001.mp4"));
  EXPECT_THAT(plan_.takes.at(0).doubt, testing::HasSubstr("only because they show one place"));
}

TEST_F(Planning, StillsOfOnePlacePairByExifThoughAClockIsWrong) {
  snap("one/DSC00011.jpg", 1, 0, "2024:05:01 10:00:00");
  snap("one/DSC00012.jpg", 1, 0, "2024:05:01 10:00:20");
  snap("one/DSC00013.jpg", 1, 0, "2024:05:01 10:01:15");
  snap("two/IMG_0501.jpg", 1, 8, "2024:05:01 11:03:21");
  snap("two/IMG_0502.jpg", 1, 8, "2024:05:01 11:04:15");
  snap("two/IMG_0503.jpg", 1, 8, "2024:05:01 11:09:00");
  EXPECT_THAT(takes_in("one two"), ElementsAre("DSC00012.png: one/DSC00012.jpg two/IMG_0501.jpg",
                                               "DSC00013.png: one/DSC00013.jpg two/IMG_0502.jpg"));
  EXPECT_THAT(unpaired(), ElementsAre("one/DSC00011.jpg", "two/IMG_0503.jpg"));
}

TEST_F(Planning, StillsPairByTheirPicturesWhereTimesAreMissingOrMislead) {
  for (const bool has_exif : {false, true}) {
    for (int n = 1; n <= 3; ++n) {
      const std::string clock = has_exif ? fmt::format("2024:05:01 10:0{}:00", n) : "";
      snap(fmt::format("{}/left/IMG_000{}.jpg", has_exif, n), n, 0, clock);
      snap(fmt::format("{}/right/IMG_000{}.jpg", has_exif, n), n + 1, 8, clock);
    }
    EXPECT_THAT(
        takes_in(fmt::to_string(has_exif)),
        ElementsAre(
            fmt::format("IMG_0002.png: {0}/left/IMG_0002.jpg {0}/right/IMG_0001.jpg", has_exif),
            fmt::format("IMG_0003.png: {0}/left/IMG_0003.jpg {0}/right/IMG_0002.jpg", has_exif)));
  }
  fs::remove_all("false/left/IMG_0002.jpg");
  fs::remove_all("false/left/IMG_0003.jpg");
  EXPECT_THAT(takes_in("false"), IsEmpty());
  EXPECT_EQ(plan_.unpaired.at(0).reason,
            "false/right/IMG_0001.jpg has the same name, but shows something else");
}

TEST_F(Planning, AccountsForAllThatLooksLikeFootage) {
  touch(
      "shoot/a_L.MOV shoot/a_R.MOV shoot/a_L.JPG shoot/a_L.LRV shoot/Proxy/a.mp4 shoot/b.braw "
      "shoot/notes.txt");
  save("shoot/recovered.chk", encoded(24, 4) + "ftypmp42");
  EXPECT_THAT(takes_in("shoot"), testing::SizeIs(1));
  EXPECT_THAT(unpaired(), UnorderedElementsAre("shoot/b.braw", "shoot/recovered.chk"));
  Lines skipped(plan_.skipped.size());
  std::ranges::transform(plan_.skipped, skipped.begin(), &UnpairedFile::file);
  EXPECT_THAT(skipped, UnorderedElementsAre("shoot/a_L.JPG", "shoot/a_L.LRV", "shoot/Proxy"));
}

TEST_F(Planning, AStoredPlanKeepsAnyBytesAndADamagedOneIsRefused) {
  touch("shoot/caf\xE9%41_L.mp4 shoot/caf\xE9%41_R.mp4");
  takes_in("shoot");
  write_plan(plan_);
  EXPECT_EQ(read_plan(plan_.folder).takes.at(0).sources, plan_.takes.at(0).sources);

  const std::string file = state_folder(plan_.folder) / "plan";
  const std::string whole = load(file);
  const auto changed = [&](std::string_view from, std::string_view to) {
    return std::string(whole).replace(whole.find(from), from.size(), to);
  };
  for (const std::string& damaged :
       {changed("plan 2", "plan 3"), whole.substr(0, whole.size() / 2),
        changed("\"take\":0", "\"take\":1"), changed("\"segments\":1", "\"segments\":2000000000"),
        changed("\"name\":\"", "\"name\":\"../"),
        changed("\"skipped\":[]",
                "\"skipped\":" + std::string(1'000'000, '[') + std::string(1'000'000, ']'))}) {
    save(file, damaged);
    EXPECT_THAT([&] { read_plan(plan_.folder); },
                testing::ThrowsMessage<FileError>(testing::HasSubstr("is damaged")));
  }
}

TEST_F(Planning, OnlyTheOrderOfALooksStepsChangesATake) {
  touch("shoot/a_L.mp4 shoot/a_R.mp4");
  const auto recipe_with = [&](const std::vector<TakeOption>& options) {
    takes_in("shoot", {.options = options});
    return plan_.takes.at(0).fingerprint.recipe;
  };
  const TakeOption gamma{.name = "gamma", .value = "2", .is_step = true};
  const TakeOption contrast{.name = "contrast", .value = "2", .is_step = true};
  const TakeOption crf{"crf", "2"};
  const TakeOption sync{"sync", "2"};
  EXPECT_EQ(recipe_with({crf, gamma, sync, contrast}), recipe_with({gamma, contrast, sync, crf}));
  EXPECT_NE(recipe_with({gamma, contrast}), recipe_with({contrast, gamma}));
}

TEST_F(Planning, EachJobFindsItsOwnKindOfTake) {
  touch("shoot/a_L.NEF shoot/a_R.NEF shoot/b.mp4");
  EXPECT_THAT(takes_in("shoot", {.job = BatchJob::develop}),
              ElementsAre("a_L.tif: shoot/a_L.NEF", "a_R.tif: shoot/a_R.NEF"));
  EXPECT_THAT(
      takes_in("shoot", {.job = BatchJob::grade, .still_format = ".jpg"}),
      ElementsAre("a_L.jpg: shoot/a_L.NEF", "a_R.jpg: shoot/a_R.NEF", "b.mkv: shoot/b.mp4"));
  EXPECT_THAT(takes_in("shoot", {.job = BatchJob::check}),
              ElementsAre("a: shoot/a_L.NEF shoot/a_R.NEF"));
}

}  // namespace
}  // namespace stereofuse::test
