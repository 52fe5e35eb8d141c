#include <gmock/gmock.h>

#include "core/error.hpp"
#include "pipeline/jobs/grade/grade.hpp"
#include "tests/support/picture_bytes.hpp"
#include "tests/support/test_card.hpp"
#include "video/metadata/spatial_tags.hpp"

namespace stereofuse::test {
namespace {

using testing::HasSubstr;

class Spatial : public CardTest {
 protected:
  /// The left eye's card counts from 0, and the right eye's from 20.
  Spatial() {
    video("left.mp4");
    video("right.mp4", {.first_number = 20});
    ffmpeg(
        "-i left.mp4 -i right.mp4 -f lavfi -i sine=d=0.2 -map 0 -map 1 -map 2 -c:v copy pair.mp4");
  }

  static void expect_eyes(const Video& eyes, int frames) {
    ASSERT_EQ(eyes.views.size(), 2U);
    EXPECT_EQ(eyes.numbers(0), counting(0, frames));
    EXPECT_EQ(eyes.numbers(1), counting(20, frames));
    EXPECT_TRUE(shows_card(eyes.first(1), 5));
    EXPECT_NEAR(eyes.views[0].info.rig.baseline.value(), 19.24, 1e-6);
    EXPECT_NEAR(eyes.views[0].info.rig.field_of_view.value(), 80, 1e-3);
  }

  static constexpr RigRecord phone{19.24, 80};
};

TEST_F(Spatial, AVideoIsTaggedAndPassesItsRigOn) {
  grade({.input = {{"pair.mp4"}},
         .output = {.path = "a.mov", .target = Target::spatial, .crf = 8, .rig = phone}},
        {});
  grade({.input = {{"a.mov"}},
         .output = {.path = "b.mp4", .target = Target::spatial, .layout = Layout::tab, .crf = 8}},
        {});
  EXPECT_THAT(load("b.mp4"), HasSubstr(encoded(16, 4) + "pkin" + encoded(0, 4) + "over"));
  ffmpeg("-xerror -i b.mp4 -f null -");
  // Without our comment, the packing is known from Apple's boxes alone.
  std::string file = load("a.mov");
  save("a.mov", file.replace(file.find("Stereo pair"), 6, "Public"));
  expect_eyes(read({{"a.mov"}}), 6);
  expect_eyes(read({{"b.mp4"}}), 6);
  EXPECT_THROW(
      grade({.input = {{"pair.mp4"}}, .output = {.path = "c.mkv", .target = Target::spatial}}, {}),
      UsageError);
}

TEST_F(Spatial, APhotoHasBothEyesAndItsDisparityAdjustmentIsHonoured) {
  grade({.input = {{"pair.mp4"}},
         .excerpt = {.frames = 1},
         .output = {.path = "a.heic", .crf = 8, .rig = phone}},
        {});
  expect_eyes(read({{"a.heic"}}), 1);

  std::string file = load("a.heic");
  save("shifted.heic",
       file.replace(file.find(disparity_uuid) + disparity_uuid.size(), 4, encoded(2500, 4)));
  const Video shifted = read({{"shifted.heic"}});
  EXPECT_EQ(shifted.first(0).size(), (Size{72, 64}));
  EXPECT_NEAR(colour_at(shifted.first(0), 0.5, 0.25)[1], card_green[1], 5);
  EXPECT_NEAR(colour_at(shifted.first(1), 0.5, 0.25)[1], card_red[1], 5);

  EXPECT_THAT(refusal({{save("cut.heic", file.substr(0, file.size() - 60))}}),
              HasSubstr("cut.heic: this HEIF picture is damaged"));
}

TEST_F(Spatial, OrdinaryHeicPicturesMakeASequence) {
  grade({.input = {{"left.mp4"}}, .output = {.path = "%d.heic", .crf = 8}}, {});
  EXPECT_EQ(read({{"%d.heic", "left.mp4"}}).numbers(0), counting(0, 6));
}

}  // namespace
}  // namespace stereofuse::test
