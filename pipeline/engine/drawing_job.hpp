#pragma once

#include <functional>
#include <variant>

#include "pipeline/input/frame_set_reader.hpp"
#include "pipeline/output/canvas.hpp"

namespace stereofuse {

/// A job for the engine that learns nothing, and only draws each moment.
struct DrawingJob {
  using Study = std::monostate;
  using Decision = std::monostate;

  std::function<void(const FrameSet&, const Canvas&)> draw_moment;

  static Study glance(const FrameSet& /*set*/) { return {}; }
  static void classify(const FrameSet& /*set*/, Study& /*study*/) {}
  static void examine(const FrameSet& /*set*/, Study& /*study*/) {}
  static void learn(Study /*study*/) {}
  static Decision decide(const FrameSet& /*set*/) { return {}; }
  static int look_ahead() { return 0; }
  void draw(const FrameSet& set, Decision /*decision*/, const Canvas& canvas) const {
    draw_moment(set, canvas);
  }
};

}  // namespace stereofuse
