#include "pipeline/jobs/grade/grade.hpp"

#include "core/thread_limit.hpp"
#include "pipeline/io/output/output_projection.hpp"
#include "pipeline/io/output/picture_plan.hpp"
#include "pipeline/stream/engine.hpp"
#include "pipeline/stream/front_end/cameras.hpp"
#include "pipeline/stream/session.hpp"
#include "stereo/alignment/lens_warp.hpp"
#include "stereo/render/render_plan.hpp"
#include "stereo/stage/frame_stage.hpp"

namespace stereofuse {

GradeResult grade(const GradeOptions& options, const JobControl& control) {
  const Cameras cameras = open_for_grading(options.input, options.front_end, control);
  OutputOptions output = options.output;
  const bool is_video = !is_still(file_type_of(output.path).value_or(FileType::y4m));
  if (!output.layout && is_video &&
      (output.target == Target::none || output.target == Target::master)) {
    output.layout = source_layout(cameras.views);
  }
  check_output(output, cameras.views);
  Session session(cameras, {.excerpt = options.excerpt, .rig = {.smoothing = options.smoothing}},
                  control);
  OutputWriter writer(output, session.views, session.timeline, control);
  session.format = writer.working_format();

  // The front end does all the work; each view is only projected into its viewport.
  RenderPlan plan(session.views.size());
  if (std::vector<Lens> lenses = lenses_of(session.views); !lenses.empty()) {
    LensWarp::of(std::move(lenses)).add_to(plan, projection_for(output, session.views[0].lens));
  }
  Stages stages;
  stages.add<OutputStage>(writer, [&plan](const FrameState& frame) {
    draw_views(frame.frames, plan, {}, frame.viewports);
  });
  GradeResult result;
  with_thread_limit(control, [&] { result.illuminant = session.run(stages); });
  result.output = writer.finish();
  return result;
}

}  // namespace stereofuse
