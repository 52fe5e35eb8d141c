#include "pipeline/jobs/match/match.hpp"

#include <algorithm>

#include "core/fields/flags.hpp"
#include "core/thread_limit.hpp"
#include "pipeline/io/output/output_settings.hpp"
#include "pipeline/jobs/match/export_stage.hpp"
#include "pipeline/jobs/match/render_solve.hpp"
#include "pipeline/jobs/match/solve_take.hpp"
#include "pipeline/stream/parallax_survey.hpp"

namespace stereofuse {
namespace {

void check_solve_options(const MatchOptions& options) {
  const SolveOptions& solve = options.solve;
  const bool keeps_analysis = !solve.target.empty() || options.exports.is_wanted();
  if (!solve.source.empty() && (keeps_analysis || solve.only || !solve.rig.empty())) {
    throw UsageError(
        "`solve` analyses nothing, so it takes no `save-solve`, `solve-only`, `rig`, `export-lut` "
        "or `export-cdl`");
  }
  if (!solve.parts.empty() && solve.source.empty()) {
    throw UsageError("`join` needs the `solve` that its parts were rendered from");
  }
  if (!solve.only && options.output.path.empty()) {
    throw UsageError("match needs `output`, unless it has `solve-only`");
  }
  if (!solve.source.empty() && options.report.is_wanted()) {
    throw UsageError("`solve` analyses nothing, so it has nothing to `report`");
  }
}

void check_analysis(const MatchOptions& options, std::span<const View> views) {
  const auto count = static_cast<int>(views.size());
  options.rig.check(count);
  options.alignment.check(count, views[options.rig.reference.view].info.size.height);
  if (options.sharpness.automatic && count != 2) {
    throw UsageError("`sharpness` needs exactly two views");
  }
  if (options.shows_depth() || options.depth.needs_survey() || options.depth.scale != 1) {
    check_has_depth(views, options.output,
                    options.shows_depth() ? "this `layout`" : "`depth-scale` or `floating-window`");
  }
  if (options.shows_depth() && options.depth.floating_window) {
    throw UsageError("`floating-window` is for a pair, not for `layout` quilt or rgbd");
  }
}

void check_outputs(const MatchOptions& options, std::span<const View> views) {
  // The lenses that the output depends on are a solve's own, so it is checked once that is read.
  if (options.solve.only || !options.solve.source.empty()) {
    settle_output(options.output, static_cast<int>(views.size()));
  } else {
    check_output(options.output, views);
  }
  const OutputFiles files(options.output, views);
  check_export(options.exports, files);
  if (!options.solve.target.empty()) {
    files.check(options.solve.target);
  }
}

}  // namespace

MatchResult match(MatchOptions options, const JobControl& caller_control) {
  check_bounds(options);
  check_solve_options(options);
  report::ReportFile page(options.report, options.output.overwrite, caller_control);
  const JobControl& control = page.control();
  if (options.output.path.empty()) {
    options.output.path = "video.mkv";  // Holds every codec and layout.
  }
  if (options.colour.method != MatchMethod::automatic) {
    options.local.strength = 0;
  }
  Cameras cameras = open_cameras(options.input, options.front_end, control);
  for (const std::filesystem::path& solve : {options.solve.source, options.solve.rig}) {
    if (!solve.empty()) {
      cameras.views.front().files.push_back(solve);
    }
  }
  std::ranges::copy(options.solve.parts, std::back_inserter(cameras.views.front().files));
  check_analysis(options, cameras.views);
  check_outputs(options, cameras.views);
  MatchResult result;
  with_thread_limit(control, [&] {
    result = options.solve.source.empty() ? solve_take(options, cameras, page, control)
                                          : render_solve(options, cameras, control);
  });
  return result;
}

}  // namespace stereofuse
