#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"
#include "tests/support/test_card.hpp"

namespace stereofuse::test {
namespace {

using testing::HasSubstr;

class InputCommandLine : public CardTest {
 protected:
  static Finished run(const std::string& arguments) {
    std::vector<std::string> words = words_of(arguments);
    words.insert(words.begin(), STEREOFUSE_PROGRAM);
    return Process(words, ".").wait();
  }
  static nlohmann::json views_of(const std::string& arguments) {
    return nlohmann::json::parse(run("info --json " + arguments).out).at("views");
  }
};

TEST_F(InputCommandLine, CompareStoresItsTableAndSparesItsInputs) {
  ffmpeg("-f lavfi -i color=0x404040:s=32x32,format=rgb24 -frames 1 a.png");
  ffmpeg("-f lavfi -i color=0x434040:s=32x32,format=rgb24 -frames 1 b.png");
  EXPECT_EQ(run("compare a.png b.png --csv figures.csv").exit_code, 0);
  EXPECT_THAT(
      load("figures.csv"),
      testing::ContainsRegex("^metric,overall,red,green,blue\nmse,[0-9.]+,[0-9.]+,0.0+,0.0+\n"));
  EXPECT_THAT(run("compare a.png b.png --csv b.png --overwrite").err, HasSubstr("is an input"));
}

TEST_F(InputCommandLine, InfoSaysWhatItSeesAndWhatItGuessed) {
  video("a.avi", {.options = "-c:v mpeg4"});
  const std::string text = run("info a.avi").out;
  EXPECT_THAT(text, HasSubstr("96x64, mpeg4, 8-bit 4:2:0"));
  EXPECT_THAT(text, HasSubstr("0.20 s at 30 fps"));
  EXPECT_THAT(text, HasSubstr("guessed   SDR, the BT.601 matrix, limited range"));

  const nlohmann::json told = views_of(
      "a.avi --input-layout half-sbs --input-matrix bt2020 --input-range full --input-transfer "
      "hlg");
  ASSERT_EQ(told.size(), 2U);
  EXPECT_EQ(told[1]["width"], 48);
  EXPECT_EQ(told[1]["pixel_aspect"], 2);
  EXPECT_EQ(told[1]["matrix"], "bt2020");
  EXPECT_EQ(told[1]["range"], "full");
  EXPECT_EQ(told[1]["transfer"], "hlg");

  const Finished missing = run("info missing.mp4");
  EXPECT_EQ(missing.exit_code, 1);
  EXPECT_EQ(missing.err, "stereofuse: missing.mp4: no such file\n");
}

TEST_F(InputCommandLine, ARoundedRateStandsForTheExactOne) {
  photograph("%d.png", "", 2);
  EXPECT_EQ(views_of("%d.png --input-rate 29.97")[0]["frame_rate"], 30000.0 / 1001);
  EXPECT_EQ(views_of("%d.png --input-rate 12.5")[0]["frame_rate"], 12.5);
  EXPECT_EQ(run("info %d.png --input-rate 0").exit_code, 2);
}

TEST_F(InputCommandLine, EveryLayoutThatIsWrittenReadsBackWithItsEyesInOrder) {
  video("./-mirrored.mp4", {.filters = "hflip", .size = {128, 72}, .first_number = 20});
  video("a.mp4", {.size = {128, 72}});
  for (const std::string output :
       {"sbs.mkv --layout sbs", "half.mp4 --layout half-sbs", "tab.mp4 --layout tab",
        "half.mkv --layout half-tab", "rows.mkv --layout rows --codec ffv1",
        "two.mkv --layout streams", "a.mpo --frames 1", "a.jps --frames 1"}) {
    const Finished done =
        run("match --method none --swap --flip right:h -o " + output + " -- -mirrored.mp4 a.mp4");
    ASSERT_EQ(done.exit_code, 0) << done.err;
    const Video back = read({{words_of(output)[0]}});
    for (const int eye : {0, 1}) {
      const ViewInfo& info = back.views.at(eye).info;
      EXPECT_NEAR(card_number(back.first(eye)), 20 * eye, 1) << output;
      EXPECT_TRUE(shows_card(back.first(eye), 8)) << output;
      EXPECT_NEAR(display_aspect(info.size, info.pixel_aspect), 16.0 / 9, 1e-6) << output;
    }
  }
}

}  // namespace
}  // namespace stereofuse::test
