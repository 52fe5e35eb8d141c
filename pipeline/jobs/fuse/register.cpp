#include "pipeline/jobs/fuse/register.hpp"

#include "core/thread_limit.hpp"
#include "fusion/registration/match_plot.hpp"
#include "fusion/registration/projection.hpp"
#include "pipeline/io/output/file_contents.hpp"
#include "pipeline/io/output/output_files.hpp"
#include "pipeline/stream/drawing_job.hpp"
#include "pipeline/stream/stream.hpp"

namespace stereofuse {

RegisterResult register_views(const RegisterOptions& options, const JobControl& control) {
  if (!options.plot.empty() && !is_picture_name(options.plot)) {
    throw UsageError("`plot` needs a name that ends in .png, .jpg or .tif");
  }
  RegisterResult result;
  with_thread_limit(control, [&] {
    SensorPair pair(options.pair, {}, &options.output, control);
    if (!options.plot.empty()) {
      OutputFiles(options.output, std::array{pair.fixed(), pair.moving()}).check(options.plot);
    }
    pair.register_views({options.pair.features}, control);
    result = {pair.report(), options.crop ? std::optional(pair.shared_rectangle()) : std::nullopt};
    const Size whole = pair.fixed().info.size;
    const Rect window = result.crop.value_or(Rect{0, 0, whole.width, whole.height});
    const Homography moving_from_window =
        from_window(pair.registration().moving_from_fixed, window, whole);

    const auto writer =
        pair.deliver(options.output, window.size(), pair.moving().info.format, control);
    if (!options.plot.empty()) {
      append_picture(writer->files().create(options.plot),
                     plot_matches(pair.pictures()[0], pair.pictures()[1], pair.registration()));
    }
    const Footage footage = pair.footage(writer->working_format());
    FrontEnd front_end(footage, {}, {}, control);
    DrawingJob job{.draw_moment = [&](const FrameSet& set, const Canvas& canvas) {
      project_frame(set.frames[1], moving_from_window, canvas.viewports[0]);
    }};
    run_stream(front_end, job, *writer, footage.timeline.frames_expected, control);
    result.output = writer->finish();
  });
  return result;
}

}  // namespace stereofuse
