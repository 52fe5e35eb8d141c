#include <gmock/gmock.h>
#include <vector>
#include "pipeline/stream/session.hpp"
#include "tests/support/test_card.hpp"

namespace stereofuse::test {
namespace {

/// Notes what each ordered step sees.
struct StepLog final : FrameStage {
  explicit StepLog(int frames) : ahead(frames) {}

  void prepare(FrameState& frame) const override { frame.frames[1] = frame.frames[0].share(); }
  void track(FrameState& frame) override { tracked.push_back(card_number(frame.frames[0])); }
  void measure(FrameState& frame) const override {
    frame.evidence.put(card_number(frame.frames[1]));
  }
  void accumulate(const FrameState& /*frame*/) override { ++accumulated; }
  void solve(FrameState& /*frame*/) override {
    seen_ahead.push_back(accumulated - static_cast<int>(seen_ahead.size()) - 1);
  }
  void deliver(const FrameState& frame) override {
    measured.push_back(frame.evidence.get<int>());
    second_views.push_back(card_number(frame.frames[1]));
    colours.push_back(colour_at(frame.frames[0], 0.25, 0.25));
  }
  [[nodiscard]] int look_ahead() const override { return ahead; }

  int ahead;
  int accumulated = 0;
  std::vector<int> tracked;
  std::vector<int> seen_ahead;
  std::vector<int> measured;
  std::vector<int> second_views;
  std::vector<Codes> colours;
};

class Engine : public CardTest {
 protected:
  StepLog run(int look_ahead, std::size_t bytes, const WhiteBalance& balance = {}) {
    const JobControl control;
    Session session(open_cameras(input_, {balance}, control), {.rig = {.smoothing = 0.2}}, control);
    session.format = PixelFormat::srgb(8);
    session.look_ahead_bytes = bytes;
    Stages stages;
    const StepLog& log = stages.add<StepLog>(look_ahead);
    session.run(stages);
    return log;
  }

  InputOptions input_{
      {video("a.mp4", {.frames = 8}), video("b.mp4", {.frames = 8, .first_number = 10})}};
};

TEST_F(Engine, SolvesEachFrameInOrderWithItsLookAheadWhetherOrNotTheFramesFitInMemory) {
  for (const std::size_t bytes : {1 << 30, 1}) {
    const StepLog seen = run(3, bytes);
    EXPECT_EQ(seen.tracked, counting(0, 8));
    EXPECT_EQ(seen.measured, counting(0, 8));
    EXPECT_EQ(seen.second_views, counting(10, 8));
    EXPECT_THAT(seen.seen_ahead, testing::ElementsAre(3, 3, 3, 3, 3, 2, 1, 0));
  }
  EXPECT_EQ(run(20, 1).seen_ahead, counting(7, 8, -1));
  EXPECT_EQ(run(0, 1).seen_ahead, std::vector<int>(8, 0));
}

TEST_F(Engine, AMeasuredWhiteBalanceIsTheSameWhenFramesAreDecodedAgain) {
  const std::vector<Codes> held = run(3, 1 << 30, BalanceMethod::grey_world).colours;
  EXPECT_EQ(run(3, 1, BalanceMethod::grey_world).colours, held);
  EXPECT_NE(run(3, 1).colours, held);
}

}  // namespace

}  // namespace stereofuse::test
