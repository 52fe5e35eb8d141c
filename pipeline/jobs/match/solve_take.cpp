#include "pipeline/jobs/match/solve_take.hpp"
#include "stereo/defects/colour_figures.hpp"

#include <algorithm>
#include <optional>
#include <vector>
#include "pipeline/jobs/match/budget_observer.hpp"
#include "pipeline/jobs/match/depth_drawing.hpp"
#include "pipeline/jobs/match/export_stage.hpp"
#include "pipeline/jobs/match/frame_solution.hpp"
#include "pipeline/jobs/match/match_reporter.hpp"
#include "pipeline/jobs/match/nudge_stage.hpp"
#include "pipeline/jobs/match/swap_observer.hpp"
#include "pipeline/solve/solve_file.hpp"
#include "pipeline/solve/solve_summary.hpp"
#include "pipeline/stream/engine.hpp"
#include "pipeline/stream/parallax_survey.hpp"
#include "pipeline/stream/session.hpp"
#include "stereo/shots/shot_stage.hpp"

namespace stereofuse {

MatchResult solve_take(const MatchOptions& options, const Cameras& cameras,
                       report::ReportFile& page, const JobControl& control) {
  FrameSolution known = options.solve.rig.empty() ? FrameSolution()
                                                  : read_known_rig(options.solve.rig, cameras.views,
                                                                   options.rig.reference);
  Session session(cameras,
                  {options.excerpt, options.sync, options.exclusion_masks, options.output.path,
                   options.rig, options.pairing},
                  control);
  const std::vector<View>& views = session.views;
  session.format = working_format_for(options.output, views, session.timeline);

  std::optional<OutputWriter> writer;
  std::optional<OutputFiles> own_files;
  OutputFiles& files =
      options.solve.only ? own_files.emplace(options.output, views)
                         : writer.emplace(options.output, views, session.timeline, control).files();
  page.join(files);

  MatchResult result;
  for (std::size_t view = 0; view < views.size(); ++view) {
    result.views.push_back({views[view].name, session.syncs[view]});
  }
  const Rig rig = session.survey();
  const ColourPass look = session.look_pass();
  const StageContext context{rig, session.schedule, known, result, control};
  if (options.depth.needs_survey() || options.output.layout == Layout::rgbd) {
    known.put(survey_parallax(session, options.alignment, context, placing_for(options)));
  }
  RecentDisparity recent;
  Stages stages;
  stages.add<ShotStage>(rig, session.schedule.analysis_interval, &result.shots);
  MatchOptions::each_stage(options, [&](const auto& own) { add_stages(stages, own, context); });
  stages.add<ColourFiguresStage>(options.colour.method, context);
  stages.add<NudgeStage>(options.nudges, session,
                         options.excerpt.start.frames_at(session.timeline.frame_rate));
  stages.add<Observer>([&](const FrameState& frame) {
    result.retimed_frames += frame.timing.is_retimed ? 1 : 0;
    if (!frame.timing.missing_views.empty()) {
      extend(result.flat, frame.role.index, 0);
    }
  });
  stages.add<SwapObserver>(rig, control);
  if (has_flat_depth(views, options.output) && !options.shows_depth()) {
    stages.add<ParallaxStage>(
        rig, placing_for(options),
        page.is_wanted() || options.depth.budget ? 1 : session.schedule.frames_in(2));
  }
  if (!options.shows_depth()) {
    stages.add<BudgetObserver>(options.depth, context);
  }
  if (options.exports.is_wanted()) {
    stages.add<ExportStage>(options.exports, rig, files, result.exported);
  }
  std::optional<SolveWriter> solve;
  if (!options.solve.target.empty()) {
    solve.emplace(files.create(options.solve.target), rig.graph.view_count);
    stages.add<Observer>([&](const FrameState& frame) { write_solution(*solve, frame); });
  }
  report::MatchReporter* const reporter =
      page.is_wanted()
          ? &stages.add<report::MatchReporter>(options, rig, session.schedule.frame_rate, look)
          : nullptr;
  if (writer) {
    add_disparity_stage(stages, options, views[rig.reference.view].info, recent);
    stages.add<ConfirmationObserver>(control);
    stages.add<OutputStage>(*writer, drawing(options, look));
  }
  session.run(stages);
  if (result.shots.empty()) {
    throw Error("there is no frame to match");
  }

  if (solve) {
    SolveSummary summary{
        .reference = rig.reference,
        .first_frame = options.excerpt.start.frames_at(session.timeline.frame_rate),
        .frames = solve->frames(),
        .pairing = options.pairing,
        .transfer = session.format.transfer,
        .primaries = session.format.primaries,
        .found = static_cast<const Findings&>(result)};
    std::ranges::transform(views, std::back_inserter(summary.views), ViewFacts::of);
    solve->finish(summary);
    result.solve = options.solve.target;
  }
  if (reporter != nullptr) {
    page.write(reporter->report(views, result, control));
  }
  if (writer) {
    result.output = writer->finish();
  } else {
    files.commit();
  }
  return result;
}

}  // namespace stereofuse
