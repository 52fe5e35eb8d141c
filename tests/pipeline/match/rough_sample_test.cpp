#include <gtest/gtest.h>

#include "pipeline/jobs/match/match.hpp"
#include "pipeline/jobs/sample/sample.hpp"
#include "tests/support/scratch_folder.hpp"

namespace stereofuse::test {
namespace {

TEST(MatchTheRoughSample, RecoversEveryPlantedFault) {
  const ScratchFolder folder;
  const SampleResult files =
      write_sample({.folder = folder / "", .size = {320, 180}, .frames = 300, .rough = true}, {});
  MatchOptions options{.input = {.sources = {files.left, files.right}},
                       .output = {.path = folder / "video.y4m", .overwrite = true}};
  const MatchResult result = match(options, {});
  const ViewSync& sync = result.views.at(1).sync;
  EXPECT_NEAR(sync.offset_frames, 12.4, 0.1);
  ASSERT_EQ(sync.clock.slips.size(), 1U);
  EXPECT_NEAR(sync.clock.slips[0].at, 161.9 / 30, 0.04);
  EXPECT_NEAR(sync.clock.slips[0].lost, 1, 0.01);
  ASSERT_EQ(result.flat.size(), 1U);
  EXPECT_EQ(result.flat[0].frames, 30);
  EXPECT_GT(result.retimed_frames, 200);
  EXPECT_LT(result.vertical_disparity.value().after, 0.2);
  EXPECT_LT(result.worst_surfaces.value().after, result.worst_surfaces.value().before / 4);

  // The frame after the pause has no earlier neighbour to be drawn from.
  options.excerpt = {{static_cast<double>(result.flat[0].first_frame + 30)}, 1};
  EXPECT_EQ(match(options, {}).retimed_frames, 0);
}

}  // namespace
}  // namespace stereofuse::test
