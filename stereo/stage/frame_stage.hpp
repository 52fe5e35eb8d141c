#pragma once

#include <functional>
#include <memory>
#include <vector>
#include "core/image/proxy.hpp"
#include "core/image/warp.hpp"
#include "core/slots.hpp"
#include "stereo/rig/view_graph.hpp"
#include "stereo/stage/schedule.hpp"

namespace stereofuse {

/// All that is done to the views of one frame: a record of each stage that does anything.
using FrameSolution = Slots;

/// One frame of every view, on its way through the stages.
struct FrameState {
  FrameRole role;
  FrameTiming timing;
  /// Those that `prepare`, `track` or `measure` replace are as they were again from `solve` on.
  std::vector<Frame> frames;
  std::vector<Proxy> thumbnails;  ///< Until `measure` is over.
  /// From a position in a pair's first view to about the same in its second; may be empty.
  CoordinateMap rough_alignment;
  Slots evidence;
  FrameSolution solution;
  std::vector<Frame> viewports;  ///< The output, from `render` on.
};

/// Roughly from a link's first view to its second; may be empty.
inline const CoordinateMap& rough_map_of(const Link& link, const FrameState& frame) {
  return frame.rough_alignment ? frame.rough_alignment : link.second_from_first;
}

/// One concern of a job. The engine takes each frame through these steps, and each step through
/// the stages in their order. A const step runs on many frames at once; any other takes the frames
/// one by one, in order. Different steps run side by side, so they share no changing state, but
/// for `accumulate` with `solve`.
class FrameStage {
 public:
  virtual ~FrameStage() = default;

  virtual void prepare(FrameState& /*frame*/) const {}
  virtual void track(FrameState& /*frame*/) {}
  virtual void measure(FrameState& /*frame*/) const {}
  virtual void accumulate(const FrameState& /*frame*/) {}
  /// Comes once `look_ahead` more frames have been accumulated, or the input has ended.
  virtual void solve(FrameState& /*frame*/) {}
  virtual void refine(FrameState& /*frame*/) const {}
  virtual void settle(FrameState& /*frame*/) {}
  virtual void render(FrameState& /*frame*/) const {}
  virtual void deliver(const FrameState& /*frame*/) {}
  /// After the last frame.
  virtual void finish() {}

  [[nodiscard]] virtual int look_ahead() const { return 0; }
};

/// Is shown each finished frame.
class Observer final : public FrameStage {
 public:
  explicit Observer(std::function<void(const FrameState&)> observe)
      : observe_(std::move(observe)) {}
  void deliver(const FrameState& frame) override { observe_(frame); }

 private:
  std::function<void(const FrameState&)> observe_;
};

class Stages : public std::vector<std::unique_ptr<FrameStage>> {
 public:
  template <typename Kind, typename... Arguments>
  Kind& add(Arguments&&... arguments) {
    return static_cast<Kind&>(
        *emplace_back(std::make_unique<Kind>(std::forward<Arguments>(arguments)...)));
  }
};

}  // namespace stereofuse
