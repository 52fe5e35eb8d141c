#pragma once

#include <functional>
#include "core/job_control.hpp"
#include "pipeline/io/output/output_writer.hpp"
#include "pipeline/stream/front_end/front_end.hpp"
#include "stereo/stage/frame_stage.hpp"

namespace stereofuse {

/// Takes every frame of `front_end`, which reads `footage`, through `stages`, and finishes them.
/// Decoding, analysis, drawing and encoding run side by side, in bounded memory.
void run_stages(const Footage& footage, FrontEnd& front_end, const Stages& stages,
                const JobControl& control);

/// Draws each frame into a canvas of the writer's, and writes it.
class OutputStage final : public FrameStage {
 public:
  using Draw = std::function<void(const FrameState&)>;

  OutputStage(OutputWriter& writer, Draw draw) : writer_(writer), draw_(std::move(draw)) {}

  void render(FrameState& frame) const override;
  void deliver(const FrameState& frame) override;

 private:
  OutputWriter& writer_;
  Draw draw_;
};

}  // namespace stereofuse
