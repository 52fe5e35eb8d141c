#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "calibration/chart/reference_chart.hpp"
#include "calibration/profile/profile_file.hpp"
#include "core/colour/xyz.hpp"
#include "core/files/text_file.hpp"
#include "pipeline/io/input/view_reader.hpp"
#include "pipeline/io/output/proxy_still.hpp"
#include "tests/cli/program_fixture.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/picture_bytes.hpp"
#include "tests/support/planted_chart.hpp"
#include "video/metadata/picture_metadata.hpp"

namespace stereofuse::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

constexpr Size picture_size{320, 240};
constexpr const char* version_1_file = STEREOFUSE_TEST_FILES "/profile-version-1.json";

class Calibrate : public ProgramFixture {
 protected:
  void store(const char* name, const Proxy& picture, Rgb gains = Rgb::grey(1)) const {
    PendingFile file(folder / name, IfExists::refuse);
    append_picture(file, picture.map([&](Rgb colour) {
      return srgb_from_linear(linear_from_srgb(colour) * gains);
    }));
    file.commit();
  }

  [[nodiscard]] Proxy load(const char* name) const {
    const auto first = ViewReader(probe_views({.sources = {folder / name}})[0]).next();
    return make_proxy(first->frame, first->frame.size());
  }
};

TEST_F(Calibrate, ProfilesBringTwoCamerasToTheTruth) {
  const Proxy scene =
      paint_proxy(picture_size, [](Point position) { return mottle(position) * 0.8F; });
  const Rgb warm{1.3F, 0.8F, 0.5F};
  const Rgb cold{0.4F, 0.5F, 0.7F};
  store("warm-chart.png", chart_picture(), warm);
  store("cold-chart.png", chart_picture(), cold);
  store("warm.png", scene, warm);
  store("cold.png", scene, cold);
  const json found = result_of("calibrate warm-chart.png -o warm.json --csv t.csv --plot p.jpg");
  EXPECT_NEAR(found["patches"][7]["centre"][0].get<double>(), 99.5, 1);
  EXPECT_EQ(found["patches"][18]["clipped"], true);
  EXPECT_THAT(folder.read("t.csv"), HasSubstr("0,\"white\",yes,"));
  EXPECT_EQ(load("p.jpg").size(), (Size{1600, 800}));
  result_of("calibrate cold-chart.png -o cold.json --corners 40,40,280,40,280,200,40,200");

  result_of("grade warm.png --profile warm.json -o graded.png");
  EXPECT_LT(mean_difference(load("graded.png"), scene), 0.6);
  result_of(
      "match warm.png cold.png --profile warm.json --profile cold.json --method none --align off "
      "--layout separate -o pair.png");
  EXPECT_LT(mean_difference(load("pair-left.png"), scene), 0.6);
  EXPECT_LT(mean_difference(load("pair-right.png"), scene), 0.6);
}

TEST(CameraSettings, AreReadFromExif) {
  const auto entry = [](int tag, int type, int value) {
    return encoded(tag, 2) + encoded(type, 2) + encoded(1, 4) + encoded(value, 4);
  };
  // The main directory at 8 points to Exif's at 26, whose ratios lie at 68 and 76.
  const std::string tiff =
      "MM" + encoded(42, 2) + encoded(8, 4) + encoded(1, 2) + entry(0x8769, 4, 26) + encoded(0, 4) +
      encoded(3, 2) + entry(0x829A, 5, 68) + entry(0x829D, 5, 76) + entry(0x8827, 3, 400 << 16) +
      encoded(0, 4) + encoded(1, 4) + encoded(50, 4) + encoded(40, 4) + encoded(10, 4);
  const std::string jpeg = with_exif("\xFF\xD8\xFF\xDA", tiff);
  EXPECT_NEAR(read_picture_metadata(view_of(jpeg)).camera_settings.value().stops(), -1, 1e-9);
}

TEST_F(Calibrate, LevelsShotsByTheSettingsGiven) {
  store("a.png", chart_picture());
  store("b.png", chart_picture(), Rgb::grey(0.25F));
  const json result = result_of(
      "calibrate a.png b.png -o p.json --model matrix --shot-settings 200,4,1/50 "
      "--shot-settings 100,8,1/25");
  EXPECT_NEAR(result["shots"][1]["level_stops"].get<double>(), -2, 0.02);
  EXPECT_EQ(result["patches"].size(), 48);
}

TEST_F(Calibrate, AMeasuredDisplayStandsInForAChart) {
  EXPECT_EQ(result_of("calibrate --make-patches . --grid 4x3")["files"].size(), 14);
  std::string table = "name,X,Y,Z\n";
  for (int patch = 1; patch <= 12; ++patch) {
    const Rgb shown = load(fmt::format("patch-{:03}.png", patch).c_str())(960, 540);
    const Xyz reading = xyz_from_linear(linear_from_srgb(shown) * 160);
    table += fmt::format("={},{},{},{}\n", patch, reading.x, reading.y, reading.z);
  }
  folder.write("measured.csv", table);
  const json result = result_of(
      "calibrate chart.png --grid 4x3 --corners 420,135,1500,135,1500,945,420,945 --reference "
      "measured.csv --reference-white brightest -o p.json --csv t.csv");
  EXPECT_LT(result["error"]["before"].get<double>(), 0.05);
  EXPECT_THAT(folder.read("t.csv"), HasSubstr("\"'=12\""));
}

TEST_F(Calibrate, NamesWhatIsWrongAndWritesNothing) {
  store("chart.png", chart_picture());
  store("wall.png", Proxy(picture_size, Rgb::grey(0.5F)));
  store("burnt.png", chart_picture(), Rgb::grey(20));
  folder.write("short.csv", "L,a,b\n50,0,0\n");
  const std::string corners = " --corners 40,40,280,40,280,200,40,200";
  expect_failure("calibrate wall.png -o p.json", 1, "wall.png: found no ColorChecker");
  expect_failure("calibrate chart.png -o p.json --reference short.csv", 1,
                 "short.csv: found 1 row");
  expect_failure("calibrate burnt.png -o p.json" + corners, 1, "patches are clipped");
  expect_failure("calibrate chart.png -o p.json --corners 280,200,40,200,40,40,280,40", 1,
                 "check the corners");
  expect_failure("calibrate chart.png -o p.json --corners 40,40,280,40,40,200,280,200", 2,
                 "go round the chart");
  expect_failure("calibrate chart.png -o p.json --plot chart.png --overwrite", 1, "an input");
  expect_failure("calibrate chart.png -o p.json --csv ./p.json", 2, "two outputs");
  folder.write("profile.png", profile_text({}));
  expect_failure("grade chart.png --profile profile.png -o profile.png --overwrite", 1, "an input");
  expect_failure("grade chart.png --profile a --profile b -o out.png", 2, "2 profiles for 1 view");
}

TEST_F(Calibrate, AVersion1ProfileKeepsItsMeaning) {
  const CameraProfile profile = read_profile(version_1_file);
  // By hand: curves 0.4, 0.5, 0.6; light 0.19930, 0.21404, 0.15927; mixed 0.20003, 0.20687,
  // 0.16688.
  const Rgb light = linear_from_srgb(profile(Rgb::grey(0.5F)));
  EXPECT_NEAR(light.r, 0.20003, 2e-5);
  EXPECT_NEAR(light.g, 0.20687, 2e-5);
  EXPECT_NEAR(light.b, 0.16688, 2e-5);
}

TEST_F(Calibrate, RefusesADamagedOrNewerProfile) {
  store("in.png", chart_picture());
  for (const auto& [good, bad, cause] : std::vector<std::array<std::string, 3>>{
           {"\"version\": 1", "\"version\": 2", "needs a newer stereofuse"},
           {"camera profile", "solve", "not a camera profile"},
           {"  ]\n}", "", "cut off"},
           {"0.4, 0.5", "1.4, 0.5", "never fall"},
           {"1.5, 1,", "1.5,", "\"gains\" should hold numbers in threes"},
           {"1.5", "1e999", "out of range"},
           {"root-polynomial", "matrix", "have 3 rows, not 6"}}) {
    std::string text = read_text_file(version_1_file, 4096);
    folder.write("p.json", text.replace(text.find(good), good.size(), bad));
    expect_failure("grade in.png --profile p.json -o out.png", 1, cause);
  }
}

}  // namespace
}  // namespace stereofuse::test
