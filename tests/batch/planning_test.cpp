#include "batch/planning.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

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
