#include "pipeline/jobs/grade/grade.hpp"

#include "core/image/frame_conversion.hpp"
#include "core/thread_limit.hpp"
#include "pipeline/stream/drawing_job.hpp"
#include "pipeline/stream/stream.hpp"

namespace stereofuse {

GradeResult grade(const GradeOptions& options, const JobControl& control) {
  const Cameras cameras = open_for_grading(options.input, options.front_end, control);
  const std::vector<View>& views = cameras.views;
  check_output(options.output, views);
  const Timeline timeline =
      plan_timeline(views, 0, std::vector<ViewClock>(views.size()), options.excerpt);
  OutputWriter writer(options.output, views, timeline, control);
  const Footage footage{views, timeline, writer.working_format(),
                        std::vector<ExclusionMask>(views.size()), cameras.chains};
  GradeResult result;
  with_thread_limit(control, [&] {
    FrontEnd front_end(footage, options.front_end.white_balance,
                       footage.schedule(options.smoothing), control);
    // The front end does all the work; each view is only put in its viewport.
    DrawingJob job{.draw_moment = [](const FrameSet& set, const Canvas& canvas) {
      for (std::size_t view = 0; view < set.frames.size(); ++view) {
        convert_frame(set.frames[view], canvas.viewports[view]);
      }
    }};
    run_stream(front_end, job, writer, timeline.frames_expected, control);
    result.illuminant = front_end.illuminant(0);
  });
  result.output = writer.finish();
  return result;
}

}  // namespace stereofuse
