#include "video/input/read_ahead.hpp"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <queue>
#include <thread>
#include <utility>

namespace stereofuse {
namespace {

/// Enough to keep a core busy while another fits a model, where the frames are small enough.
std::size_t frames_ahead(const Frame& frame) {
  constexpr std::size_t memory_budget = 20 << 20;
  return std::clamp<std::size_t>(memory_budget / frame_bytes(frame.size(), frame.format()), 1, 6);
}

class ReadAhead final : public FrameStream {
 public:
  ReadAhead(const Track& track, Rational frame_rate, const ReadOptions& options, DamageLog& damage)
      : damage_(damage),
        damage_ahead_(frame_rate),
        stream_(track.open(frame_rate, options, damage_ahead_)),
        worker_([this](const std::stop_token& stop) { read_until(stop); }) {}

  std::optional<TimedFrame> next() override {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return !steps_.empty(); });
    Step& step = steps_.front();
    damage_.take_from(step.damage);
    if (step.failure) {
      std::rethrow_exception(step.failure);
    }
    std::optional<TimedFrame> frame = std::move(step.frame);
    if (frame) {  // The last step stays, to answer any later call.
      steps_.pop();
      changed_.notify_all();
    }
    return frame;
  }

 private:
  /// What one call of the stream gave.
  struct Step {
    DamageLog damage;
    std::optional<TimedFrame> frame;
    std::exception_ptr failure;
  };

  void read_until(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      Step step{damage_ahead_};
      try {
        step.frame = stream_->next();
      } catch (...) {
        step.failure = std::current_exception();
      }
      step.damage.take_from(damage_ahead_);
      // After the last step there is no room, so the thread only waits to be stopped.
      const std::size_t room = step.frame ? frames_ahead(step.frame->frame) : 0;
      std::unique_lock lock(mutex_);
      steps_.push(std::move(step));
      changed_.notify_all();
      changed_.wait(lock, stop, [&] { return steps_.size() < room; });
    }
  }

  DamageLog& damage_;
  DamageLog damage_ahead_;
  std::unique_ptr<FrameStream> stream_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::queue<Step> steps_;
  std::jthread worker_;
};

}  // namespace

std::unique_ptr<FrameStream> open_reading_ahead(const Track& track, Rational frame_rate,
                                                const ReadOptions& options, DamageLog& damage) {
  return std::make_unique<ReadAhead>(track, frame_rate, options, damage);
}

}  // namespace stereofuse
