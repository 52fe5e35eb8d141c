#include "pipeline/jobs/fuse/fuse.hpp"
#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "core/thread_limit.hpp"
#include "fusion/registration/projection.hpp"
#include "pipeline/jobs/fuse/fuse_reporter.hpp"
#include "pipeline/jobs/fuse/fuse_stages.hpp"
#include "pipeline/report/report_file.hpp"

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

}  // namespace

std::string summary_of(const FuseResult& result) {
  return fmt::format("The colour view covers {:.0f}% of the {}detail view\n{}{}",
                     100 * result.covered_fraction, result.detail_is_mono ? "mono " : "",
                     summary_of(result.registration), summary_of(result.output));
}

FuseResult fuse(const FuseOptions& options, const JobControl& caller_control) {
  report::ReportFile page(options.report, options.output.overwrite, caller_control);
  const JobControl& control = page.control();
  FuseResult result;
  with_thread_limit(control, [&] {
    SensorPair pair(options.pair, options.front_end, &options.output, control, options.smoothing);
    pair.register_views({.features = options.pair.features, .spans_depths = true});
    result = {pair.report(), is_mono(pair.pictures()[0]),
              covered_fraction_of(pair.registration().moving_from_fixed)};
    // The colours are the colour view's, and so is the say on HDR.
    const PixelFormat& of_detail = pair.fixed().info.format;
    const PixelFormat& of_colour = pair.moving().info.format;
    const auto writer =
        pair.open_output(options.output, pair.fixed().info.size,
                         of_detail.is_hdr() && !of_colour.is_hdr() ? of_colour : of_detail);
    page.join(writer->files());

    const ColourPass look = pair.look_pass();
    Stages stages;
    OutputStage::Draw draw =
        add_fuse_stages(stages, pair, options.method,
                        result.detail_is_mono ? DetailKind::mono : DetailKind::colour, look);
    report::FuseReporter* const reporter =
        page.is_wanted() ? &stages.add<report::FuseReporter>(pair, pair.schedule.frame_rate, look)
                         : nullptr;
    stages.add<OutputStage>(*writer, std::move(draw));
    pair.run(stages);
    if (reporter != nullptr) {
      page.write(reporter->report(result, control));
    }
    result.output = writer->finish();
  });
  return result;
}

}  // namespace stereofuse
