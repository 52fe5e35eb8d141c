#include "pipeline/jobs/fuse/fuse.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/thread_limit.hpp"
#include "fusion/blend/sensor_traits.hpp"
#include "fusion/registration/projection.hpp"
#include "pipeline/jobs/fuse/fuse_reporter.hpp"
#include "pipeline/jobs/fuse/fuse_stages.hpp"
#include "pipeline/jobs/fuse/registration_stage.hpp"
#include "pipeline/report/report_file.hpp"

namespace stereofuse {
namespace {

double covered_fraction_of(const Homography& colour_from_detail) {
  const Size grid{100, 100};
  const Image<std::uint8_t> covered = coverage(colour_from_detail, grid);
  return static_cast<double>(std::ranges::count(covered.pixels(), 255)) /
         static_cast<double>(grid.area());
}

}  // namespace

std::string summary_of(const FuseResult& result) {
  std::string summary;
  if (result.detail_basis != DetailBasis::given) {
    summary = fmt::format("The detail view is {}, the {} one\n", result.detail_name,
                          name_of(result.detail_basis));
  }
  summary += fmt::format("The colour view covers {:.0f}% of the {}detail view\n",
                         100 * result.covered_fraction, result.detail_is_mono ? "mono " : "");
  if (result.tones == SensorRole::colour) {
    summary += "The detail view gives only its detail, as for infrared or a flash\n";
  }
  return summary + summary_of(result.registration) + summary_of(result.output);
}

FuseResult fuse(const FuseOptions& options, const JobControl& caller_control) {
  const SensorPairOptions sources = pair_options_of(options);
  report::ReportFile page(options.report, options.output.overwrite, caller_control);
  const JobControl& control = page.control();
  if (!options.unordered.empty()) {
    control.note(
        "the pictures decide which view gives the detail; --detail and --colour overrule that");
  }
  FuseResult result;
  with_thread_limit(control, [&] {
    SensorPair pair(sources, options.front_end, &options.output, control, options.smoothing);
    pair.register_views({.features = sources.features, .spans_depths = true});
    const FusePlan plan = plan_fusion(options, pair);
    if (is_mono(pair.pictures()[plan.colour()]) && !plan.detail_is_mono) {
      control.warn(pair.views[plan.colour()].name +
                   " has no colours to give; see whether it is meant as --detail");
    }
    result = {.registration = pair.report(),
              .detail_is_mono = plan.detail_is_mono,
              .covered_fraction = covered_fraction_of(
                  FrameRegistration{pair.registration().moving_from_fixed}.from(plan.detail)),
              .detail_view = plan.detail,
              .detail_name = pair.views[plan.detail].name,
              .detail_basis = plan.basis,
              .tones = plan.tones == ToneRelation::alike ? SensorRole::detail : SensorRole::colour};
    // The colours are the colour view's, and so is the say on HDR.
    ViewInfo shape = pair.views[plan.framing_view()].info;
    shape.size = plan.size;
    if (const PixelFormat& of_colour = pair.views[plan.colour()].info.format;
        shape.format.is_hdr() && !of_colour.is_hdr()) {
      shape.format = of_colour;
    }
    const auto writer = pair.open_output(options.output, shape);
    page.join(writer->files());

    const ColourPass look = pair.look_pass();
    Stages stages;
    OutputStage::Draw draw = add_fuse_stages(stages, pair, plan, look);
    report::FuseReporter* const reporter =
        page.is_wanted() ? &stages.add<report::FuseReporter>(pair, plan, look) : nullptr;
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
