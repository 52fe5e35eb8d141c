#include "pipeline/jobs/match/solve_take.hpp"

#include "pipeline/io/input/exclusion_masks.hpp"
#include "pipeline/jobs/match/match_exporter.hpp"
#include "pipeline/jobs/match/match_job.hpp"
#include "pipeline/jobs/match/match_reporter.hpp"
#include "pipeline/jobs/match/match_tally.hpp"
#include "pipeline/jobs/match/solve_recorder.hpp"
#include "pipeline/jobs/match/swap_watch.hpp"
#include "pipeline/solve/known_rig.hpp"
#include "pipeline/stream/front_end/colour_passes.hpp"
#include "pipeline/stream/rig_survey.hpp"
#include "pipeline/stream/stream.hpp"

namespace stereofuse {
namespace {

/// Shows each frame to all that `options` ask to be kept of the match, and finishes those.
class Watchers {
 public:
  Watchers(const MatchOptions& options, const Rig& rig, const Footage& footage, OutputFiles& files,
           const JobControl& control)
      : options_(options),
        rig_(rig),
        footage_(footage),
        swap_watch_(options.colour.reference.view, control) {
    if (options.exports.is_wanted()) {
      exporter_.emplace(options.exports, options.colour, rig.graph, files);
    }
    if (!options.solve.target.empty()) {
      recorder_.emplace(files.create(options.solve.target));
    }
  }

  void add(const MatchMoment& moment) {
    tally_.add(moment);
    swap_watch_.add(moment);
    if (exporter_) {
      exporter_->add(moment.colour, moment.solution.colours);
    }
    if (recorder_) {
      recorder_->add(moment);
    }
  }

  void finish(MatchResult& result, const JobControl& control) {
    tally_.report(options_, rig_, result, control);
    swap_watch_.finish();
    if (exporter_) {
      result.exported = exporter_->finish();
    }
    if (recorder_) {
      recorder_->finish(options_, footage_, result);
      result.solve = options_.solve.target;
    }
  }

 private:
  const MatchOptions& options_;
  const Rig& rig_;
  const Footage& footage_;
  MatchTally tally_;
  SwapWatch swap_watch_;
  std::optional<MatchExporter> exporter_;
  std::optional<SolveRecorder> recorder_;
};

}  // namespace

MatchResult solve_take(const MatchOptions& options, const Cameras& cameras,
                       report::ReportFile& page, const JobControl& control) {
  const std::vector<View>& views = cameras.views;
  const KnownRig known = options.solve.rig.empty()
                             ? KnownRig{}
                             : read_known_rig(options.solve.rig, views, options.colour.reference);
  const std::vector<ExclusionMask> excluded =
      load_exclusion_masks(options.exclusion_masks, views.size(), options.output.path);
  const std::vector<ViewSync> syncs = synchronise(views, options.sync, excluded, control);
  MatchResult result;
  for (std::size_t v = 0; v < views.size(); ++v) {
    result.views.push_back({views[v].name, syncs[v]});
  }
  const Timeline timeline =
      plan_timeline(views, options.colour.reference.view, clocks_of(syncs), options.excerpt);
  const Footage footage{views, timeline, working_format_for(options.output, views, timeline),
                        excluded, cameras.chains};
  const Schedule schedule = footage.schedule(options.colour.smoothing);

  const auto run = [&](auto& writer, OutputFiles& files) {
    Rig rig = survey_rig(views, timeline, footage.format, excluded, control);
    rig.known = known;
    Watchers watchers(options, rig, footage, files, control);
    const ColourPass look = pass_for(cameras.look, views[0], footage.format, control);
    page.join(files);
    report::MatchReporter reporter(timeline.frame_rate.value(), look);
    MatchJob job(options, rig, schedule, look, [&](const MatchMoment& moment) {
      watchers.add(moment);
      if (page.is_wanted()) {
        reporter.add(moment);
      }
    });
    FrontEnd front_end(footage, options.front_end.white_balance, schedule, control);
    run_stream(front_end, job, writer, timeline.frames_expected, control);
    watchers.finish(result, control);
    if (page.is_wanted()) {
      page.write(reporter.finish(options, views, result, control));
    }
  };
  if (options.solve.only) {
    const NoOutput nothing;
    OutputFiles files(options.output, views);
    run(nothing, files);
    files.commit();
  } else {
    OutputWriter writer(options.output, views, timeline, control);
    run(writer, writer.files());
    result.output = writer.finish();
  }
  return result;
}

}  // namespace stereofuse
