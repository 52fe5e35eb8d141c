#include <gmock/gmock.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"
#include "tests/support/test_card.hpp"

namespace stereofuse::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class CheckCommandLine : public CardTest {
 protected:
  static Finished run(const std::string& arguments) {
    std::vector<std::string> words = words_of(arguments);
    words.insert(words.begin(), STEREOFUSE_PROGRAM);
    return Process(words, ".").wait();
  }
};

TEST_F(CheckCommandLine, TheSampleFailsAndWhatMatchMakesOfItPasses) {
  ASSERT_EQ(run("sample . --size 480x270 --frames 45").exit_code, 0);
  const Finished before = run("check left.mp4 right.mp4 --json");
  EXPECT_EQ(before.exit_code, 3);
  const nlohmann::json found = nlohmann::json::parse(before.out);
  EXPECT_EQ(found["defects"][0]["kind"], "colour");
  EXPECT_EQ(found["defects"][0]["end_seconds"], 1.5);
  EXPECT_EQ(found["checks"]["colour"]["verdict"], "defect");
  EXPECT_EQ(run("check left.mp4 right.mp4 --max-color 50 --frames 2").exit_code, 0);

  for (const std::string video : {"sbs.mkv", "half.mp4 --layout half-sbs"}) {
    ASSERT_EQ(run("match left.mp4 right.mp4 --preset veryfast -o " + video).exit_code, 0);
    const Finished after = run("check " + words_of(video).front());
    EXPECT_EQ(after.exit_code, 0) << after.out;
    EXPECT_THAT(after.out, HasSubstr("No defect found in 45 frames"));
  }
  const Finished tight = run("check sbs.mkv --frames 2 --parallax 5,0.5");
  EXPECT_EQ(tight.exit_code, 3);
  EXPECT_THAT(tight.out, HasSubstr("Defect: far_parallax, 0:00.00 to 0:00.07"));
}

TEST_F(CheckCommandLine, TheTableHasARowForEachFrameAndReplacesNothing) {
  video("a.mkv");
  run("check a.mkv a.mkv --csv figures.csv");
  const std::string table = load("figures.csv");
  EXPECT_THAT(table, StartsWith("frame,seconds,shot,colour,vertical,"));
  EXPECT_THAT(table, HasSubstr("\n5,0.167,0,"));
  EXPECT_EQ(std::ranges::count(table, '\n'), 7);
  EXPECT_EQ(std::ranges::count(table, ','), 7 * 18);
  EXPECT_EQ(run("check a.mkv a.mkv --csv figures.csv").exit_code, 1);
  EXPECT_EQ(run("check a.mkv a.mkv --csv a.mkv --overwrite").exit_code, 1);
  EXPECT_EQ(run("check a.mkv a.mkv --parallax 2").exit_code, 2);
}

}  // namespace
}  // namespace stereofuse::test
