#include "pipeline/match/match.hpp"

#include "pipeline/engine/stream.hpp"
#include "pipeline/engine/thread_limit.hpp"
#include "pipeline/front_end/colour_passes.hpp"
#include "pipeline/input/ignore_masks.hpp"
#include "pipeline/match/match_exporter.hpp"
#include "pipeline/match/match_job.hpp"
#include "pipeline/match/match_tally.hpp"
#include "pipeline/match/rig_survey.hpp"

namespace stereofuse {

MatchResult match(const MatchOptions& options, const JobControl& control) {
  const Cameras cameras = open_cameras(options.input, options.front_end, control);
  const std::vector<View>& views = cameras.views;
  options.colour.check(static_cast<int>(views.size()));
  options.alignment.check(static_cast<int>(views.size()),
                          views[options.colour.reference.view].info.size.height);
  if (options.sharpness.automatic && views.size() != 2) {
    throw UsageError("--sharpness needs exactly two views");
  }
  check_output(options.output, views);
  check_export(options.exports, OutputFiles(options.output, views));
  const std::vector<IgnoreMask> ignored =
      load_ignore_masks(options.ignore_masks, views.size(), options.output.path);
  const std::vector<ViewSync> syncs = synchronise(views, options.sync, ignored, control);
  MatchResult result;
  for (std::size_t v = 0; v < views.size(); ++v) {
    result.views.push_back({views[v].name, syncs[v]});
  }
  const Timeline timeline =
      plan_timeline(views, options.colour.reference.view, clocks_of(syncs), options.excerpt);
  Delivery delivery(options.output, views, timeline, control);
  const Footage footage{views, timeline, delivery.working_format(), ignored, cameras.chains};
  const Pace pace = footage.pace(options.colour.smoothing);
  with_thread_limit(control, [&] {
    const Rig rig = survey_rig(views, timeline, footage.format, ignored, control);
    MatchJob job(options, rig, pace, pass_for(cameras.look, views[0], footage.format, control));
    MatchTally tally;
    job.add_watcher([&](const MatchMoment& moment) { tally.add(moment); });
    MatchExporter exporter(options.exports, options.colour, rig.graph, delivery.files());
    if (options.exports.is_wanted()) {
      job.add_watcher(
          [&](const MatchMoment& moment) { exporter.add(moment.colour, moment.solution.colours); });
    }
    FrontEnd front_end(footage, options.front_end.white_balance, pace, control);
    run_stream(front_end, job, delivery, timeline.frames_expected, control);
    tally.report(options, rig, result, control);
    if (options.exports.is_wanted()) {
      result.exported = exporter.finish();
    }
  });
  result.output = delivery.finish();
  return result;
}

}  // namespace stereofuse
