#include "pipeline/jobs/fuse/register.hpp"

#include "core/thread_limit.hpp"
#include "fusion/registration/match_plot.hpp"
#include "fusion/registration/projection.hpp"
#include "pipeline/io/output/output_files.hpp"
#include "pipeline/io/output/proxy_still.hpp"
#include "pipeline/jobs/fuse/registration_stage.hpp"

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
    pair.register_views({options.pair.features});
    result = {pair.report(), options.crop ? std::optional(pair.shared_rectangle()) : std::nullopt};
    const Size whole = pair.fixed().info.size;
    const Rect window = result.crop.value_or(Rect{0, 0, whole.width, whole.height});

    ViewInfo shape = pair.fixed().info;
    shape.size = window.size();
    shape.format = pair.moving().info.format;
    const auto writer = pair.open_output(options.output, shape);
    if (!options.plot.empty()) {
      append_picture(writer->files().create(options.plot),
                     plot_matches(pair.pictures()[0], pair.pictures()[1], pair.registration()));
    }
    Stages stages;
    stages.add<RegistrationStage>(pair);
    stages.add<OutputStage>(*writer, [&](const FrameState& frame) {
      project_frame(frame.frames[1],
                    from_window(frame.evidence.get<FrameRegistration>().from(0), window, whole),
                    frame.viewports[0]);
    });
    pair.run(stages);
    result.output = writer->finish();
  });
  return result;
}

}  // namespace stereofuse
