#include <gmock/gmock.h>

#include "pipeline/io/lut/lut_file.hpp"
#include "pipeline/jobs/fuse/fuse.hpp"
#include "pipeline/jobs/grade/grade.hpp"
#include "tests/pipeline/match/staged_take.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"
#include "tests/support/process.hpp"

namespace stereofuse::test {
namespace {

using sample::Eye;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr Size luts_size{256, 144};
/// The CIEDE2000 that dithered 8-bit 4:2:0 leaves of any result.
constexpr double rounding = 0.7;

Rgb flat(Rgb colour) {
  return Rgb::grey(0.1F) + colour * 0.7F;
}
Rgb unflattened(Rgb colour) {
  return (colour - Rgb::grey(0.1F)) / 0.7F;
}
Rgb sepia(Rgb colour) {
  return Rgb{1, 0.8F, 0.6F} * luma(colour);
}

template <typename Map>
Clip through(Clip clip, const Map& map) {
  return changed(std::move(clip), [&](int, Rgb colour, Point) { return clamp_unit(map(colour)); });
}

class Luts : public testing::Test {
 protected:
  std::filesystem::path store_lut(const std::string& name, Rgb (*map)(Rgb)) const {
    PendingFile file(folder_ / name, IfExists::refuse);
    append_lut(file, Lut3d::sampling(17, map), "");
    file.commit();
    return file.target();
  }
  [[nodiscard]] ColourMap load(const std::string& name) const {
    return read_lut_file(folder_ / name, Interpolation::tetrahedral).map;
  }
  [[nodiscard]] MatchOptions exporting() const {
    return {.sync = {.automatic = false}, .exports = {folder_ / "m.cube", folder_ / "m.cdl"}};
  }

  ScratchFolder folder_;
  Clip left_ = scene_clip(Eye::left, luts_size, 3);
  Clip right_ = scene_clip(Eye::right, luts_size, 3);
};

TEST_F(Luts, GradeTakesTheInputLutThenTheLookInOrder) {
  store_clip(through(left_, flat), folder_ / "log.y4m");
  grade({.input = {.sources = {folder_ / "log.y4m"}},
         .front_end = {.input_luts = {store_lut("camera.cube", unflattened)},
                       .look = {{store_lut("look.cube", sepia), Adjustment(Brightness{0.1F})}}},
         .output = {.path = folder_ / "out.y4m"}},
        {});
  const Clip truth = through(left_, [](Rgb colour) { return sepia(colour) + Rgb::grey(0.1F); });
  EXPECT_LT(mean_difference(load_clips(folder_ / "out.y4m").at(0).at(2), truth[2]), rounding);
}

TEST_F(Luts, MatchGivesEachViewItsInputLutAndBothTheLook) {
  const Matched matched =
      match_clips({left_, through(right_, flat)},
                  {.sync = {.automatic = false},
                   .front_end = {.input_luts = {{}, store_lut("camera.cube", unflattened)},
                                 .look = {{store_lut("look.cube", sepia)}}},
                   .colour = {.method = MatchMethod::none}});
  EXPECT_LT(mean_difference(matched.views[0][1], through(left_, sepia)[1]), rounding);
  EXPECT_LT(mean_difference(matched.views[1][1], through(right_, sepia)[1]), rounding);
}

TEST_F(Luts, FusePutsTheLookOnItsResult) {
  store_clip(left_, folder_ / "in.y4m");
  fuse({.pair = {.input = {.sources = {folder_ / "in.y4m", folder_ / "in.y4m"}},
                 .sync = {.automatic = false}},
        .front_end = {.look = {{store_lut("look.cube", sepia)}}},
        .output = {.path = folder_ / "out.y4m"}},
       {});
  EXPECT_LT(mean_difference(load_clips(folder_ / "out.y4m").at(0).at(1), through(left_, sepia)[1]),
            0.7);
}

TEST_F(Luts, NoOutputReplacesALutThatTheJobReads) {
  MatchOptions options = exporting();
  options.front_end.look.steps = {store_lut("m.cube", sepia)};
  options.output.overwrite = true;
  EXPECT_THAT([&] { match_clips({left_, right_}, options); },
              testing::ThrowsMessage<FileError>(HasSubstr("m.cube")));
}

TEST_F(Luts, TheExportUndoesAPlantedCameraHereAndInFfmpeg) {
  const Clip seen = through(right_, [](Rgb colour) { return other_curves(colour, {}); });
  const Exported exported = match_clips({left_, seen}, exporting()).result.exported;
  EXPECT_THAT(folder_.names(), ElementsAre("m.cdl", "m.cube"));
  ASSERT_GT(mean_difference(seen[0], right_[0]), 5);
  EXPECT_LT(mean_difference(through(seen, load("m.cdl"))[0], right_[0]), 1.0);
  EXPECT_LT(exported.files.at(0).error.value().mean, 0.3);

  store_clip(seen, folder_ / "seen.y4m");
  output_of("ffmpeg -v error -i seen.y4m -vf format=rgb48le,lut3d=m.cube -frames 1 peer.png",
            folder_.path());
  output_of("ffmpeg -v error -i seen.y4m -vf format=rgb48le -frames 1 seen.png", folder_.path());
  EXPECT_LT(mean_difference(through(load_clips(folder_ / "seen.png").at(0), load("m.cube"))[0],
                            load_clips(folder_ / "peer.png").at(0).at(0)),
            0.05);
  EXPECT_LT(mean_difference(through(seen, load("m.cube"))[0], right_[0]), 0.8);
}

TEST_F(Luts, TheErrorThatIsToldIsTheErrorThatIsLeft) {
  const Clip seen = changed(
      right_, [](int, Rgb colour, Point position) { return through_a_mirror(colour, position); });
  const Matched matched = match_clips({left_, seen}, exporting());
  const double left_over = mean_difference(through(seen, load("m.cube"))[1], matched.views[1][1]);
  ASSERT_GT(left_over, 1.5);
  EXPECT_NEAR(matched.result.exported.files.at(0).error.value().mean, left_over, 0.25 * left_over);
}

TEST_F(Luts, EachShotGetsItsOwnFileAndALineInTheList) {
  Clip first = scene_clip(Eye::left, luts_size, 12);
  const Clip other_scene(
      8, paint_proxy(luts_size, [](Point position) { return mottle(position) * 0.8F; }));
  first.insert(first.end(), other_scene.begin(), other_scene.end());
  const Clip second = changed(first, [](int frame, Rgb colour, Point) {
    return exposed(colour, frame < 12 ? Rgb{-0.5F, 0, 0} : Rgb{0, 0, -0.5F});
  });
  MatchOptions options = exporting();
  options.exports.cdl.clear();
  match_clips({first, second}, options);
  EXPECT_THAT(folder_.names(),
              ElementsAre("m-shots.csv", "m-view1-shot000.cube", "m-view1-shot001.cube"));
  EXPECT_THAT(folder_.read("m-shots.csv"), HasSubstr("m-view1-shot001.cube\",1,1,12,19,"));
  EXPECT_LT(mean_difference(through(second, load("m-view1-shot000.cube"))[5], first[5]), 0.6);
  EXPECT_LT(mean_difference(through(second, load("m-view1-shot001.cube"))[15], first[15]), 0.6);
}

TEST_F(Luts, ThePlainNameNeverHoldsAnotherViewThanTheSecond) {
  MatchOptions options = exporting();
  options.exports.cdl.clear();
  options.rig.reference.view = 1;
  match_clips({left_, right_}, options);
  EXPECT_THAT(folder_.names(), ElementsAre("m-shots.csv", "m-view0-shot000.cube"));
}

}  // namespace
}  // namespace stereofuse::test
