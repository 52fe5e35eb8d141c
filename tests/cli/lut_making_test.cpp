#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "calibration/adjust/adjustment.hpp"
#include "calibration/profile/profile_file.hpp"
#include "pipeline/io/input/first_picture.hpp"
#include "pipeline/io/lut/lut_file.hpp"
#include "pipeline/io/output/proxy_still.hpp"
#include "tests/cli/program_fixture.hpp"
#include "tests/support/painted_frames.hpp"

namespace stereofuse::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class LutMaking : public ProgramFixture {
 protected:
  [[nodiscard]] ColourMap table(const char* name) const {
    return read_lut_file(folder / name, Interpolation::tetrahedral).map;
  }

  void store(const char* name, Size size, const ColourMap& map) const {
    PendingFile file(folder / name, IfExists::refuse);
    append_picture(file, paint_proxy(size, [&](Point position) { return map(mottle(position)); }));
    file.commit();
  }

  [[nodiscard]] Proxy load(const char* name) const {
    const View view = probe_views({.sources = {folder / name}})[0];
    return first_picture(view, view.info.size);
  }
};

/// The nodes of a lattice at which two maps disagree.
int differing_nodes(const ColourMap& first, const ColourMap& second, int size) {
  const Lut3d nodes(size);
  return static_cast<int>(std::ranges::count_if(nodes.red_fastest_nodes(), [&](Rgb colour) {
    const Rgb gap = first(colour) - second(colour);
    return dot(gap, gap) > 1e-9F;
  }));
}

TEST_F(LutMaking, EveryFlagMeansItsAdjustmentInTheOrderGiven) {
  folder.write("look.toml", "gamma = [1.2, 0.9]\nbrightness = -0.02\nsaturation = 3");
  const json made = result_of(
      "lut make -o a.cube --size 5 --exposure -0.5 --contrast 1.2,0.4 --exposure +0.2 --gains "
      "1.1,1,0.9 --saturation 0.8 --temperature 5000K,0.5 --config look.toml --hsl "
      "h=330..30/20,s=0.2..1,l=0..0.8/0.2,hue=-10,saturation=1.1,lightness=0.05 --hue-map "
      "90..150/40=80..120 --curve RB=0.5:0.6 --curve l@0.2..0.8/0.1=x<0.5?x:pow(x,1.1) --curve "
      "h=350:5");
  EXPECT_EQ(made["size"], 5);
  using Points = std::vector<CurvePoint>;
  const std::vector<Adjustment> meant{
      Gamma{1.2F},
      Gamma{0.9F},
      Brightness{-0.02F},
      Exposure{-0.5F},
      Contrast{1.2F, 0.4F},
      Exposure{0.2F},
      ChannelGains{{1.1F, 1, 0.9F}},
      Saturation{0.8F},
      ColourTemperature{5000, 0.5F},
      HslChange{SoftRange{330, 30, 20}, SoftRange{0.2F, 1, 0.1F}, SoftRange{0, 0.8F, 0.2F}, -10,
                1.1F, 0.05F},
      HueMap{{90, 150, 40}, 80, 120},
      Curve{RgbChannels{true, false, true}, Points{{0.5F, 0.6F}}},
      Curve{HslChannel::lightness, Formula{"min(x, x < 0.5 ? 1 : x^1.1)"},
            SoftRange{0.2F, 0.8F, 0.1F}},
      Curve{HslChannel::hue, Points{{350, 365}}}};
  std::vector<ColourMap> maps(meant.size());
  std::ranges::transform(meant, maps.begin(), map_of);
  EXPECT_EQ(differing_nodes(table("a.cube"), chained(maps), 5), 0);
}

TEST_F(LutMaking, EditingANodeChangesThatEntryAlone) {
  result_of("lut make -o a.cube --size 6 --gamma 2 --brightness 0.1 --title Look");
  EXPECT_EQ(result_of("lut edit a.cube -o b.cube --node 1,5,2=0.25,-0.5,1")["size"], 6);
  EXPECT_EQ(differing_nodes(table("a.cube"), table("b.cube"), 6), 1);
  EXPECT_NEAR(table("b.cube")({0.2F, 1, 0.4F}).g, -0.5, 1e-5);
  EXPECT_THAT(folder.read("b.cube"), HasSubstr("\"Look\""));
  result_of("lut make -o c.cube --size 6 --lut a.cube --node 1,5,2=0.25,-0.5,1 --clip");
  const ColourMap clipped{[edited = table("b.cube")](Rgb c) { return clamp_unit(edited(c)); }};
  EXPECT_EQ(differing_nodes(table("c.cube"), clipped, 6), 0);
}

TEST_F(LutMaking, APictureComesOutAsItDoesThroughTheTable) {
  store("in.png", {64, 48}, chained({}));
  const std::string flags = " --gamma 1.2 --node 2,2,2/5=0.8,0.3,0.5 --hue-map 330..30=350..40 ";
  result_of("lut make -o a.cube --size 65" + flags);
  result_of("grade in.png -o direct.png" + flags);
  result_of("grade in.png -o through.png --lut a.cube");
  EXPECT_GT(mean_difference(load("direct.png"), load("in.png")), 5);
  EXPECT_LT(mean_difference(load("direct.png"), load("through.png")), 0.2);
}

TEST_F(LutMaking, AProfileBecomesATable) {
  const std::string profile = STEREOFUSE_TEST_FILES "/profile-version-1.json";
  std::filesystem::copy(profile, folder / "camera.json");
  EXPECT_EQ(result_of("lut make -o a.cube --profile camera.json")["size"], 33);
  EXPECT_EQ(differing_nodes(table("a.cube"), {read_profile(profile)}, 9), 0);
}

TEST_F(LutMaking, TwoPicturesGiveTheLookBetweenThem) {
  const ColourMap look = chained({map_of(Gamma{1.4F}), map_of(Saturation{0.7F})});
  store("before.png", {160, 120}, chained({}));
  store("after.png", {160, 120}, look);
  const json fit = result_of("lut make -o a.cube --before before.png --after after.png")["fit"];
  EXPECT_GT(fit["before"], 5);
  EXPECT_LT(fit["after"], 0.5);
  const Proxy other = paint_proxy({80, 60}, [](Point position) { return mottle(position, 1); });
  const ColourMap learnt = table("a.cube");
  EXPECT_LT(mean_difference(other.map(std::cref(learnt)), other.map(std::cref(look))), 0.5);

  store("cropped.png", {120, 120}, look);
  expect_failure("lut make -o b.cube --before before.png --after cropped.png", 1,
                 "cropped.png: it is 120x120, but before.png is 160x120");
  expect_failure("lut make -o after.png --overwrite --before before.png --after after.png", 1,
                 "after.png: ");
}

TEST_F(LutMaking, TheSheetShowsThePhotographBeforeAndAfter) {
  store("photo.png", {64, 16}, {[](Rgb) { return Rgb{0.8F, 0.4F, 0.2F}; }});
  result_of("lut make -o lift.cube --size 2 --brightness 0.2");
  result_of("lut view lift.cube --gains 1,0,1 -o sheet.png --photo photo.png");
  const Proxy sheet = load("sheet.png");
  const Rgb before = sheet(sheet.width() / 4, sheet.height() - 60);
  const Rgb after = sheet(sheet.width() * 3 / 4, sheet.height() - 60);
  for (const Rgb gap : {before - Rgb{0.8F, 0.4F, 0.2F}, after - Rgb{1, 0, 0.4F}}) {
    EXPECT_LT(dot(gap, gap), 1e-4F);
  }
  expect_failure("lut view lift.cube -o photo.png --photo photo.png --overwrite", 1, "photo.png: ");
}

TEST_F(LutMaking, AMistakeIsNamedAndNothingIsWritten) {
  for (const auto& [flags, cause] : std::vector<std::pair<std::string, std::string>>{
           {"--size 130", "from 2 to 129"},
           {"--gamma 1,2", "--gamma: expected a number"},
           {"--hsl h=10..20", "need a change"},
           {"--hsl saturatoin=2", "did you mean saturation?"},
           {"--hsl s=0.8..0.2,hue=5", "--hsl: the range 0.8..0.2 must rise"},
           {"--hue-map 10..10=0..20", "must span more than 0"},
           {"--curve rgb=0,5:0,6", "a point as X:Y, not '0'"},
           {"--curve rs=x", "any of the channels"},
           {"--curve r=1/x", "no usable value at x = 0"},
           {"--size 9 --node 9,0,0=0,0,0", "a table of 9 points has no node 9,0,0"},
           {"--before a.png", "go together"}}) {
    expect_failure("lut make -o a.cube " + flags, 2, cause);
  }
  expect_failure("lut view -o a.png", 2, "needs a LUT or an adjustment");
  result_of("lut make -o a.cube --size 2");
  expect_failure("lut edit a.cube -o a.cube --overwrite --gamma 2", 1, "a.cube: ");
}

}  // namespace
}  // namespace stereofuse::test
