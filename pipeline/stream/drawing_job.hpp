#pragma once

#include <functional>
#include <variant>

#include "pipeline/io/input/frame_set_reader.hpp"
#include "pipeline/io/output/canvas.hpp"

namespace stereofuse {

/// The steps of a job that learns nothing from its frames.
struct NoAnalysis {
  using Study = std::monostate;

  static Study glance(const FrameSet& /*set*/) { return {}; }
  static void classify(const FrameSet& /*set*/, Study& /*study*/) {}
  static void examine(const FrameSet& /*set*/, Study& /*study*/) {}
  static void learn(Study /*study*/) {}
  static int look_ahead() { return 0; }
};

/// A job for the engine that only draws each moment.
struct DrawingJob : NoAnalysis {
  using Decision = std::monostate;

  std::function<void(const FrameSet&, const Canvas&)> draw_moment;

  static Decision decide(const FrameSet& /*set*/) { return {}; }
  void draw(const FrameSet& set, Decision /*decision*/, const Canvas& canvas) const {
    draw_moment(set, canvas);
  }
};

}  // namespace stereofuse
