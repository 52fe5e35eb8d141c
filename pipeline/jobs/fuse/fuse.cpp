#include "pipeline/jobs/fuse/fuse.hpp"

#include <algorithm>
#include <functional>

#include "core/thread_limit.hpp"
#include "fusion/registration/projection.hpp"
#include "pipeline/jobs/fuse/fuse_job.hpp"
#include "pipeline/jobs/fuse/fuse_reporter.hpp"
#include "pipeline/report/report_file.hpp"
#include "pipeline/stream/stream.hpp"

namespace stereofuse {
namespace {

/// Coding noise may tint a mono picture by a code or two.
bool is_mono(const Proxy& picture) {
  constexpr float max_chroma = 2.5F / 255;
  const auto tinted = std::ranges::count_if(
      picture.pixels(), [](Rgb colour) { return colour.max() - colour.min() > max_chroma; });
  return 1000 * tinted < picture.size().area();
}

double covered_fraction_of(const Homography& colour_from_detail) {
  const Size grid{100, 100};
  const Image<std::uint8_t> covered = coverage(colour_from_detail, grid);
  return static_cast<double>(std::ranges::count(covered.pixels(), 255)) /
         static_cast<double>(grid.area());
}

/// Shows the report, if there is one, each frame on its way out.
struct ObservedWriter {
  OutputWriter& writer;
  std::optional<report::FuseReporter> reporter;

  [[nodiscard]] Canvas new_canvas() const { return writer.new_canvas(); }
  void write(Canvas canvas) {
    if (reporter) {
      reporter->add_output(canvas.viewports[0]);
    }
    writer.write(std::move(canvas));
  }
};

}  // namespace

FuseResult fuse(const FuseOptions& options, const JobControl& caller_control) {
  report::ReportFile page(options.report, options.output.overwrite, caller_control);
  const JobControl& control = page.control();
  FuseResult result;
  with_thread_limit(control, [&] {
    SensorPair pair(options.pair, options.front_end, &options.output, control);
    pair.register_views({.features = options.pair.features, .spans_depths = true}, control);
    result = {pair.report(), is_mono(pair.pictures()[0]),
              covered_fraction_of(pair.registration().moving_from_fixed)};
    // The colours are the colour view's, and so is the say on HDR.
    const PixelFormat& of_detail = pair.fixed().info.format;
    const PixelFormat& of_colour = pair.moving().info.format;
    const auto writer =
        pair.deliver(options.output, pair.fixed().info.size,
                     of_detail.is_hdr() && !of_colour.is_hdr() ? of_colour : of_detail, control);
    const Footage footage = pair.footage(writer->working_format());
    const Schedule schedule = footage.schedule(options.smoothing);
    FuseJob job(pair, footage, options.method,
                result.detail_is_mono ? DetailKind::mono : DetailKind::colour, schedule, control);
    page.join(writer->files());
    ObservedWriter watched{*writer};
    if (page.is_wanted()) {
      job.set_watcher(std::bind_front(
          &report::FuseReporter::add_sources,
          &watched.reporter.emplace(pair, footage.timeline.frame_rate.value(), job.look())));
    }
    FrontEnd front_end(footage, options.front_end.white_balance, schedule, control);
    run_stream(front_end, job, watched, footage.timeline.frames_expected, control);
    if (watched.reporter) {
      page.write(watched.reporter->finish(result, control));
    }
    result.output = writer->finish();
  });
  return result;
}

}  // namespace stereofuse
