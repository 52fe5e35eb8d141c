#include "pipeline/match/solve_take.hpp"

#include "pipeline/check/swap_watch.hpp"
#include "pipeline/engine/stream.hpp"
#include "pipeline/front_end/colour_passes.hpp"
#include "pipeline/input/ignore_masks.hpp"
#include "pipeline/match/match_exporter.hpp"
#include "pipeline/match/match_job.hpp"
#include "pipeline/match/match_tally.hpp"
#include "pipeline/match/rig_survey.hpp"
#include "pipeline/report/match_reporter.hpp"
#include "pipeline/solve/known_rig.hpp"
#include "pipeline/solve/solve_recorder.hpp"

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
  const std::vector<IgnoreMask> ignored =
      load_ignore_masks(options.ignore_masks, views.size(), options.output.path);
  const std::vector<ViewSync> syncs = synchronise(views, options.sync, ignored, control);
  MatchResult result;
  for (std::size_t v = 0; v < views.size(); ++v) {
    result.views.push_back({views[v].name, syncs[v]});
  }
  const Timeline timeline =
      plan_timeline(views, options.colour.reference.view, clocks_of(syncs), options.excerpt);
  const Footage footage{views, timeline, working_format_for(options.output, views, timeline),
                        ignored, cameras.chains};
  const Pace pace = footage.pace(options.colour.smoothing);

  const auto run = [&](auto& delivery, OutputFiles& files) {
    Rig rig = survey_rig(views, timeline, footage.format, ignored, control);
    rig.known = known;
    Watchers watchers(options, rig, footage, files, control);
    const ColourPass look = pass_for(cameras.look, views[0], footage.format, control);
    page.join(files);
    report::MatchReporter reporter(timeline.frame_rate.value(), look);
    MatchJob job(options, rig, pace, look, [&](const MatchMoment& moment) {
      watchers.add(moment);
      if (page.is_wanted()) {
        reporter.add(moment);
      }
    });
    FrontEnd front_end(footage, options.front_end.white_balance, pace, control);
    run_stream(front_end, job, delivery, timeline.frames_expected, control);
    watchers.finish(result, control);
    if (page.is_wanted()) {
      page.write(reporter.finish(options, views, result, control));
    }
  };
  if (options.solve.only) {
    const NoDelivery nothing;
    OutputFiles files(options.output, views);
    run(nothing, files);
    files.commit();
  } else {
    Delivery delivery(options.output, views, timeline, control);
    run(delivery, delivery.files());
    result.output = delivery.finish();
  }
  return result;
}

}  // namespace stereofuse
