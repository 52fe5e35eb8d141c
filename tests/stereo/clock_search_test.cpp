#include "stereo/sync/clock_search.hpp"
#include <gtest/gtest.h>
#include <random>

namespace stereofuse {

namespace {

/// A camera that starts `late` seconds into a scene which begins to move after 20.
struct LateAction final : SignalSource {
  explicit LateAction(double seconds) : late(seconds) {}

  FeatureSignal signal(TimeRange range, double rate) override {
    read_until = std::max(read_until, range.to);
    FeatureSignal motion{range.from, rate,
                         Image<float>({static_cast<int>((range.to - range.from) * rate), 1})};
    for (int i = 0; i < motion.length(); ++i) {
      const double frame = (late + range.from) * rate + i;
      std::mt19937 random(std::lround(frame));
      motion.values(i, 0) = frame < 20 * rate ? 0 : static_cast<float>(random() % 41) - 20;
    }
    return motion;
  }

  double late;
  double read_until = 0;
};

TEST(ClockSearch, ReadsASceneAtRestOnlyAsLongAsItsPatience) {
  LateAction first(0);
  LateAction second(2);
  SignalPair pair({30, 600, first}, {30, 600, second}, {4, 0.4, 5, 0.7, 0.15, 8});
  EXPECT_FALSE(pair.opening(0, 120));
  EXPECT_EQ(std::max(first.read_until, second.read_until), 8);
  pair.parameters.patience = 1000;
  EXPECT_NEAR(pair.opening(0, 120).value().offset, 2, 0.01);
}

/// Two seconds of a scene's motion, from so many frames in, under the camera's own noise.
struct NoisyGlimpse final : SignalSource {
  NoisyGlimpse(int scene, int frames_late) : motion{0, 30, Image<float>({60, 1})} {
    std::mt19937 shared(scene);
    std::mt19937 own(1000 + 10 * scene + frames_late);
    shared.discard(frames_late);
    for (float& value : motion.values.pixels()) {
      value = static_cast<float>(shared() % 41 + own() % 31) - 35;
    }
  }

  FeatureSignal signal(TimeRange /*range*/, double /*rate*/) override { return motion; }

  FeatureSignal motion;
};

TEST(ClockSearch, FindsMostOffsetsInShortNoisyClipsAndNoneBetweenOtherScenes) {
  const auto offset = [](NoisyGlimpse first, NoisyGlimpse second) {
    return SignalPair({30, 2, first}, {30, 2, second}, {4, 0.4, 5, 0.7, 0.15}).opening(0, 30);
  };
  int found = 0;
  for (int scene = 0; scene < 100; ++scene) {
    if (const auto seen = offset({scene, 0}, {scene, 3})) {
      EXPECT_NEAR(seen->offset * 30, 3, 0.5) << scene;
      ++found;
    }
    EXPECT_FALSE(offset({scene, 0}, {scene + 100, 3})) << scene;
  }
  EXPECT_GT(found, 80);
}

}  // namespace

}  // namespace stereofuse
