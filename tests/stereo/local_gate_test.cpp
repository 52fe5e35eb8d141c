#include "stereo/local/local_gate.hpp"

#include <gmock/gmock.h>

#include <set>
#include <utility>

#include "core/colour/lab.hpp"
#include "core/image/generate.hpp"

namespace stereofuse::test {
namespace {

using testing::Each;

/// A grey wall, of which one region is so many CIEDE2000 brighter in the other view.
SurfaceCells wall_with_patch(double difference) {
  constexpr Rgb wall = Rgb::grey(0.5F);
  Rgb patch = wall;
  while (ciede2000(lab_from_srgb(wall), lab_from_srgb(patch)) < difference) {
    patch += Rgb::grey(1e-4F);
  }
  return generate(Size{32, 18}, [&](int x, int y) {
    return SurfaceCell{wall, {wall}, {x < 4 && y < 4 ? patch : wall}, 1, 1};
  });
}

struct PatchedTake {
  int frames = 90;
  std::set<int> patched;  ///< Every tenth frame is analysed.
  double difference = 8;
  int cut = 0;

  [[nodiscard]] std::vector<float> strengths() const {
    const Rig rig{.is_still = frames == 1};
    LocalGate gate(rig, plan_schedule(30, 4), 0);
    for (int frame = 0; frame < frames; ++frame) {
      ColourEvidence evidence{{frame, frame == 0 || frame == cut, false, frame % 10 == 0}};
      if (evidence.role.is_analysed) {
        evidence.surfaces = {wall_with_patch(patched.contains(frame) ? difference : 0)};
      }
      gate.push(std::make_shared<ColourEvidence>(std::move(evidence)));
    }
    std::vector<float> found(frames);
    for (float& strength : found) {
      strength = gate.pop([](int /*view*/, const Observation& seen) { return seen.colour; });
    }
    return found;
  }
};

TEST(LocalGate, StaysShutForWhatOneAnalysisFrameAloneShows) {
  for (const std::set<int>& patched : {std::set{0}, {40}, {80}, {10, 50}}) {
    EXPECT_THAT(PatchedTake{.patched = patched}.strengths(), Each(0)) << *patched.begin();
  }
  EXPECT_THAT((PatchedTake{.patched = {30, 40}, .cut = 40}.strengths()), Each(0));
}

TEST(LocalGate, OpensAtTheFirstSightOfWhatLastsAndAtTheSecondOfWhatComesBack) {
  for (const auto& [again, opening] : {std::pair{30, 20}, {50, 50}}) {
    const std::vector<float> strengths = PatchedTake{.patched = {20, again}}.strengths();
    EXPECT_EQ(strengths[opening - 1], 0);
    EXPECT_GT(strengths[opening], 0);
    EXPECT_EQ(strengths[opening + 8], 1);
    EXPECT_EQ(strengths[again + 9], 1);
  }
}

TEST(LocalGate, BelievesAShotsOnlyAnalysisFrameAndAsksLessOfAStill) {
  const auto strength = [](int frames, double difference) {
    return PatchedTake{frames, {0}, difference}.strengths().front();
  };
  EXPECT_EQ(strength(1, 1.9), 0);
  EXPECT_EQ(strength(1, 3.1), 1);
  EXPECT_EQ(strength(5, 2.9), 0);
  EXPECT_EQ(strength(5, 4.1), 1);
}

}  // namespace
}  // namespace stereofuse::test
