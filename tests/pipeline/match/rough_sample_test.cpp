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
  const MatchResult result = match(
      {.input = {.sources = {files.left, files.right}}, .output = {.path = folder / "video.y4m"}},
      {});
  const ViewSync& sync = result.views.at(1).sync;
  EXPECT_NEAR(sync.offset_frames, 12.4, 0.1);
  ASSERT_EQ(sync.clock.slips.size(), 1U);
  EXPECT_NEAR(sync.clock.slips[0].at, 161.9 / 30, 0.04);
  EXPECT_NEAR(sync.clock.slips[0].lost, 1, 0.01);
  ASSERT_EQ(result.flat.size(), 1U);
  EXPECT_EQ(result.flat[0].frames, 30);
  // Neither the first frame nor the one after the pause has an earlier neighbour.
  EXPECT_EQ(result.retimed_frames, result.shots.at(0).frames - 30 - 2);
  EXPECT_LT(result.vertical_disparity.value().after, 0.2);
  EXPECT_LT(result.worst_surfaces.value().after, result.worst_surfaces.value().before / 4);
}

}  // namespace
}  // namespace stereofuse::test
