#include "video/input/read_ahead.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "core/error.hpp"

namespace stereofuse::test {
namespace {

constexpr Rational one_a_second{1, 1};

/// Frames at whole seconds, of which the third is damaged.
class CountedTrack final : public Track {
 public:
  enum class Ending { cut_off, error };

  CountedTrack(int length, Ending ending) : length_(length), ending_(ending) {}

  [[nodiscard]] std::unique_ptr<FrameStream> open(Rational /*frame_rate*/,
                                                  const ReadOptions& /*options*/,
                                                  DamageLog& damage) const override {
    return std::make_unique<Stream>(*this, damage);
  }

  void wait_for_calls(int count) const {
    while (calls < count) {
      std::this_thread::yield();
    }
  }

  mutable std::atomic<int> calls = 0;

 private:
  class Stream final : public FrameStream {
   public:
    Stream(const CountedTrack& track, DamageLog& damage) : track_(track), damage_(damage) {}

    std::optional<TimedFrame> next() override {
      const int index = track_.calls++;
      if (index == 2) {
        damage_.add_frame(index);
      }
      if (index < track_.length_) {
        return TimedFrame{Frame({16, 16}, {}), {}, static_cast<double>(index)};
      }
      if (track_.ending_ == Ending::error) {
        throw Error("unreadable");
      }
      damage_.set_cut_off(index);
      return std::nullopt;
    }

   private:
    const CountedTrack& track_;
    DamageLog& damage_;
  };

  int length_;
  Ending ending_;
};

TEST(ReadAhead, TellsOfDamageOnlyWithItsFrame) {
  const CountedTrack track(20, CountedTrack::Ending::cut_off);
  DamageLog damage(one_a_second);
  const auto stream = open_reading_ahead(track, one_a_second, {}, damage);
  track.wait_for_calls(4);
  for (int index = 0; index < 20; ++index) {
    EXPECT_EQ(stream->next().value().time, index);
    EXPECT_EQ(damage.describe(0, 99).value_or(""), index < 2 ? "" : "1 damaged frame at 2.00 s");
  }
  EXPECT_FALSE(stream->next());
  EXPECT_FALSE(stream->next());
  EXPECT_EQ(damage.describe(3, 99), "cut off at 20.00 s, short of its stated length");
  EXPECT_EQ(track.calls, 21);
}

TEST(ReadAhead, GivesTheFramesBeforeAnErrorFirst) {
  const CountedTrack track(2, CountedTrack::Ending::error);
  DamageLog damage(one_a_second);
  const auto stream = open_reading_ahead(track, one_a_second, {}, damage);
  track.wait_for_calls(3);
  EXPECT_TRUE(stream->next());
  EXPECT_TRUE(stream->next());
  EXPECT_THROW(stream->next(), Error);
}

TEST(ReadAhead, ReadsOnlyAFewFramesThatAreNotAskedFor) {
  const CountedTrack track(1000, CountedTrack::Ending::error);
  DamageLog damage(one_a_second);
  EXPECT_TRUE(open_reading_ahead(track, one_a_second, {}, damage)->next());
  EXPECT_LT(track.calls, 10);
}

}  // namespace
}  // namespace stereofuse::test
