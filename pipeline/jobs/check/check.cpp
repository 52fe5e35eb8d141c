#include "pipeline/jobs/check/check.hpp"

#include "core/thread_limit.hpp"
#include "pipeline/io/input/exclusion_masks.hpp"
#include "pipeline/io/output/file_contents.hpp"
#include "pipeline/io/output/output_files.hpp"
#include "pipeline/jobs/check/check_job.hpp"
#include "pipeline/jobs/check/check_reporter.hpp"
#include "pipeline/jobs/check/check_tally.hpp"
#include "pipeline/jobs/check/figures_csv.hpp"
#include "pipeline/report/report_file.hpp"
#include "pipeline/stream/rig_survey.hpp"
#include "pipeline/stream/stream.hpp"
#include "stereo/colour/colour_options.hpp"

namespace stereofuse {
namespace {

/// Colours are compared as they are encoded for the eye.
PixelFormat format_to_look_at(PixelFormat format) {
  if (format.transfer == Transfer::linear) {
    format.transfer = Transfer::srgb;
  }
  return format;
}

}  // namespace

CheckResult check(const CheckOptions& options, const JobControl& caller_control) {
  report::ReportFile page(options.report, options.overwrite, caller_control);
  const JobControl& control = page.control();
  const Cameras cameras = open_cameras(options.input, options.front_end, control);
  const std::vector<View>& views = cameras.views;
  const std::vector<ExclusionMask> excluded =
      load_exclusion_masks(options.exclusion_masks, views.size(), options.csv);
  OutputFiles files({.overwrite = options.overwrite}, views);
  PendingFile* const csv = options.csv.empty() ? nullptr : &files.create(options.csv);
  page.join(files);
  const std::vector<ViewSync> syncs = synchronise(views, options.sync, excluded, control);
  const Timeline timeline = plan_timeline(views, 0, clocks_of(syncs), options.excerpt);
  const Footage footage{views, timeline, format_to_look_at(views[0].info.format), excluded,
                        cameras.chains};
  CheckResult result;
  with_thread_limit(control, [&] {
    const Rig rig = survey_rig(views, timeline, footage.format, excluded, control);
    CheckJob job(rig, timeline, syncs, options.interval);
    CheckTally tally(options.limits, timeline.frame_rate.value());
    job.add_watcher([&](const CheckMoment& moment) { tally.add(moment); });
    if (csv != nullptr) {
      append_text(*csv, figures_csv_header());
      job.add_watcher(
          [&](const CheckMoment& moment) { append_text(*csv, figures_csv_row(moment.figures)); });
    }
    report::CheckReporter reporter(timeline.frame_rate.value());
    if (page.is_wanted()) {
      job.add_watcher([&](const CheckMoment& moment) { reporter.add(moment); });
    }
    FrontEnd front_end(footage, options.front_end.white_balance,
                       footage.schedule(ColourOptions().smoothing), control);
    const NoOutput nothing;
    run_stream(front_end, job, nothing, timeline.frames_expected, control);
    result = tally.finish(views, rig.graph, control);
    if (page.is_wanted()) {
      page.write(reporter.finish(views, result, control));
    }
  });
  files.commit();
  return result;
}

}  // namespace stereofuse
