#include "pipeline/stream/engine.hpp"

#include <tbb/parallel_pipeline.h>
#include <algorithm>
#include <atomic>
#include <cstdint>
#include <deque>
#include <exception>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace stereofuse {
namespace {

struct Token {
  FrameState state;
  std::vector<Frame> sources;  ///< Empty while they wait to be decoded again.
};
/// Null where a step has no frame to pass on.
using TokenHandle = std::unique_ptr<Token>;

/// Enough to keep the threads busy while one of them fits a model. Large frames make do with fewer,
/// since each is work for several threads.
std::size_t tokens_in_flight(std::size_t threads, std::size_t bytes_per_frame_set) {
  constexpr std::size_t memory_budget = 128 << 20;
  return std::clamp(memory_budget / bytes_per_frame_set, std::min<std::size_t>(threads + 1, 6),
                    std::min<std::size_t>(2 * threads + 2, 16));
}

std::vector<Frame> shared(std::span<const Frame> frames) {
  std::vector<Frame> handles(frames.size());
  std::ranges::transform(frames, handles.begin(), &Frame::share);
  return handles;
}

class Engine {
 public:
  Engine(const Footage& footage, FrontEnd& front_end, const Stages& stages,
         const JobControl& control)
      : footage_(footage),
        front_end_(front_end),
        stages_(stages),
        control_(control),
        silent_(control.silenced()) {
    for (const auto& stage : stages) {
      look_ahead_ = std::max(look_ahead_, stage->look_ahead());
    }
    if (look_ahead_ > 1 && footage.timeline.frames_expected != 1 &&
        !footage.can_hold(look_ahead_)) {
      follower_.emplace(footage, silent_, [this](std::int64_t /*index*/) {
        return waiting_.front()->state.solution.get<FrameBalances>();
      });
    }
  }

  void run() {
    constexpr auto in_order = tbb::filter_mode::serial_in_order;
    constexpr auto parallel = tbb::filter_mode::parallel;
    const auto step = [this](tbb::filter_mode mode, auto work) {
      return tbb::make_filter<TokenHandle, TokenHandle>(mode, [this, work](TokenHandle token) {
        if (token) {
          unless_failed([&] { each_stage(work, token->state); });
        }
        return token;
      });
    };
    tbb::parallel_pipeline(
        tokens_in_flight(control_.thread_count(), footage_.bytes_per_frame_set()),
        tbb::make_filter<void, TokenHandle>(in_order,
                                            [this](tbb::flow_control& flow) {
                                              TokenHandle token;
                                              unless_failed([&] { token = read(flow); });
                                              if (has_failed_) {
                                                flow.stop();
                                                token.reset();
                                              }
                                              return token;
                                            }) &
            step(parallel, &FrameStage::prepare) & step(in_order, &FrameStage::track) &
            step(parallel, &FrameStage::measure) &
            tbb::make_filter<TokenHandle, TokenHandle>(in_order,
                                                       [this](TokenHandle token) {
                                                         unless_failed([&] {
                                                           token = solve(std::move(token));
                                                         });
                                                         return token;
                                                       }) &
            step(parallel, &FrameStage::refine) & step(in_order, &FrameStage::settle) &
            step(parallel, &FrameStage::render) &
            tbb::make_filter<TokenHandle, void>(in_order, [this](TokenHandle token) {
              unless_failed([&] { deliver(token.get()); });
            }));
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    each_stage(&FrameStage::finish);
  }

 private:
  /// TBB never frees the tokens that wait in a pipeline when an exception leaves it. So the first
  /// one is kept, and the tokens run through without any more work.
  void unless_failed(const auto& work) {
    try {
      if (!has_failed_) {
        work();
      }
    } catch (...) {
      if (!has_failed_.exchange(true)) {
        failure_ = std::current_exception();
      }
    }
  }

  void each_stage(auto work, auto&... state) const {
    for (const auto& stage : stages_) {
      std::invoke(work, *stage, state...);
    }
  }

  /// After the input ends, null tokens fetch the frames that still wait.
  TokenHandle read(tbb::flow_control& flow) {
    control_.throw_if_stopped();
    std::optional<FrameSet> set = has_ended_ ? std::nullopt : front_end_.next();
    if (!set) {
      has_ended_ = true;
      if (left_waiting_-- == 0) {
        flow.stop();
      }
      return nullptr;
    }
    left_waiting_ = std::min(left_waiting_ + 1, look_ahead_);
    auto token = std::make_unique<Token>(
        FrameState{.role = {set->index}, .timing = set->timing, .frames = shared(set->frames)});
    if (!follower_) {
      token->sources = std::move(set->frames);
    }
    if (!set->balances.empty()) {
      token->state.solution.put(FrameBalances{std::move(set->balances)});
    }
    return token;
  }

  /// Takes one frame in, and gives out the one `look_ahead_` earlier.
  TokenHandle solve(TokenHandle token) {
    control_.throw_if_stopped();
    if (token) {
      token->state.frames.clear();
      token->state.thumbnails.clear();
      each_stage(&FrameStage::accumulate, token->state);
      waiting_.push_back(std::move(token));
      if (std::ssize(waiting_) <= look_ahead_) {
        return nullptr;
      }
    }
    if (follower_) {
      std::optional<FrameSet> again = follower_->next();
      if (!again) {
        throw Error("the footage changed while it was being read");
      }
      waiting_.front()->sources = std::move(again->frames);
    }
    token = std::move(waiting_.front());
    waiting_.pop_front();
    token->state.frames = std::move(token->sources);
    each_stage(&FrameStage::solve, token->state);
    return token;
  }

  void deliver(const Token* token) const {
    if (token != nullptr) {
      control_.throw_if_stopped();
      each_stage(&FrameStage::deliver, token->state);
      control_.report({token->state.role.index + 1, footage_.timeline.frames_expected});
    }
  }

  const Footage& footage_;
  FrontEnd& front_end_;
  const Stages& stages_;
  const JobControl& control_;
  JobControl silent_;
  /// Decodes the frames again, where they cannot wait in memory.
  std::optional<FrontEnd> follower_;
  int look_ahead_ = 0;
  int left_waiting_ = 0;
  bool has_ended_ = false;
  std::atomic<bool> has_failed_ = false;
  std::exception_ptr failure_;
  std::deque<TokenHandle> waiting_;
};

}  // namespace

void run_stages(const Footage& footage, FrontEnd& front_end, const Stages& stages,
                const JobControl& control) {
  Engine(footage, front_end, stages, control).run();
}

void OutputStage::render(FrameState& frame) const {
  frame.viewports = shared(frame.evidence.put(writer_.new_canvas()).viewports);
  draw_(frame);
}

void OutputStage::deliver(const FrameState& frame) {
  writer_.write(std::move(*frame.evidence.find<Canvas>()));
}

}  // namespace stereofuse
