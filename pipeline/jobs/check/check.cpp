#include "pipeline/jobs/check/check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/thread_limit.hpp"
#include "pipeline/io/output/output_files.hpp"
#include "pipeline/jobs/check/check_reporter.hpp"
#include "pipeline/jobs/check/figures_csv.hpp"
#include "pipeline/jobs/check/figures_stage.hpp"
#include "pipeline/report/report_file.hpp"
#include "stereo/alignment/geometry_observer.hpp"
#include "stereo/alignment/lens_observer.hpp"
#include "stereo/colour/colour_observer.hpp"
#include "stereo/defects/defect_tracker.hpp"
#include "stereo/defects/pair_metrics.hpp"
#include "stereo/shots/shot_stage.hpp"

namespace stereofuse {
namespace {

/// Colours are compared as they are encoded for the eye.
PixelFormat format_to_look_at(PixelFormat format) {
  if (format.transfer == Transfer::linear) {
    format.transfer = Transfer::srgb;
  }
  return format;
}

/// In a headset, distant things have no parallax and all else has some, so the usual warning moves.
DefectLimits limits_for(const Rig& rig, DefectLimits limits) {
  constexpr ParallaxBudget headset{.near = 6, .far = 1};
  limits.in_angles = rig.has_camera_models();
  if (limits.in_angles && limits.comfort.near == ParallaxBudget().near &&
      limits.comfort.far == ParallaxBudget().far) {
    limits.comfort = headset;
  }
  return limits;
}

bool applies(DefectKind kind, const Rig& rig, std::int64_t frames) {
  const int view_count = rig.graph.view_count;
  if (kind == DefectKind::window && rig.has_camera_models()) {
    return false;
  }
  const bool needs_motion = kind == DefectKind::offset || kind == DefectKind::flicker;
  return needs_motion ? frames > 1
                      : view_count == 2 || kind == DefectKind::colour || kind == DefectKind::local;
}

/// Sums up the figures into the verdicts of `result`, and warns of views that were not compared.
class VerdictStage final : public FrameStage {
 public:
  VerdictStage(const DefectLimits& limits, const Rig& rig, CheckResult& result,
               const JobControl& control)
      : rig_(rig), result_(result), control_(control) {
    trackers_.reserve(defect_kinds.size());
    for (const DefectTraits& traits : defect_kinds) {
      trackers_.emplace_back(traits.kind, limits, result.frame_rate);
    }
  }

  void deliver(const FrameState& frame) override {
    ++result_.frames;
    if (const std::optional<double>& high = frame.evidence.get<FrameFigures>().worst_surfaces) {
      result_.worst_surfaces =
          std::lerp(result_.worst_surfaces.value_or(0), *high, 1.0 / ++surface_readings_);
    }
    for (DefectTracker& tracker : trackers_) {
      tracker.add(frame.role, frame.evidence.get<FrameFigures>());
    }
  }

  void finish() override {
    std::vector<std::string> left_out;
    for (const int view : views_beyond_judging(rig_.graph)) {
      left_out.push_back(result_.views[view]);
    }
    if (!left_out.empty()) {
      control_.warn(fmt::format("{}: too little in common with {} for colours to be compared",
                                fmt::join(left_out, ", "), result_.views[0]));
    }
    for (DefectTracker& tracker : trackers_) {
      auto [stretches, verdict] = tracker.finish();
      if (verdict.verdict == Verdict::fine && verdict.kind != DefectKind::offset &&
          !left_out.empty()) {
        verdict.verdict = Verdict::unknown;
      }
      if (verdict.verdict == Verdict::unknown && !applies(verdict.kind, rig_, result_.frames)) {
        verdict.verdict = Verdict::not_applicable;
      }
      if (verdict.kind == DefectKind::local && !stretches.empty()) {
        // Where the whole picture differs, so does every region.
        std::erase_if(stretches, [&](const Defect& local) {
          return std::ranges::any_of(result_.defects, [&](const Defect& other) {
            return other.kind == DefectKind::colour && other.first_frame <= local.worst_frame &&
                   local.worst_frame <= other.last_frame;
          });
        });
        verdict.verdict = stretches.empty() ? Verdict::not_applicable : verdict.verdict;
      }
      auto& list = verdict.verdict == Verdict::warning ? result_.warnings : result_.defects;
      list.insert(list.end(), stretches.begin(), stretches.end());
      result_.verdicts.push_back(verdict);
    }
  }

 private:
  const Rig& rig_;
  CheckResult& result_;
  const JobControl& control_;
  std::vector<DefectTracker> trackers_;
  int surface_readings_ = 0;
};

}  // namespace

CheckResult check(const CheckOptions& options, const JobControl& caller_control) {
  report::ReportFile page(options.report, options.overwrite, caller_control);
  const JobControl& control = page.control();
  const Cameras cameras = open_cameras(options.input, options.front_end, control);
  OutputFiles files({.overwrite = options.overwrite}, cameras.views);
  PendingFile* const csv = options.csv.empty() ? nullptr : &files.create(options.csv);
  page.join(files);
  Session session(cameras,
                  {options.excerpt,
                   options.sync,
                   options.exclusion_masks,
                   options.csv,
                   {},
                   {GapHandling::flat}},
                  control);
  session.format = format_to_look_at(session.format);

  CheckResult result{.frame_rate = session.schedule.frame_rate};
  std::ranges::transform(session.views, std::back_inserter(result.views), &View::name);
  with_thread_limit(control, [&] {
    const Rig rig = session.survey();
    Stages stages;
    stages.add<ShotStage>(rig, session.schedule.frames_in(options.interval), &result.shots);
    if (rig.graph.view_count == 2 && rig.has_camera_models()) {
      stages.add<LensObserver>(rig);
    } else if (rig.graph.view_count == 2) {
      stages.add<GeometryObserver>(rig);
    }
    stages.add<ColourObserver>(rig, MatchMethod::automatic);
    stages.add<FiguresStage>(rig, session);
    stages.add<VerdictStage>(limits_for(rig, options.limits), rig, result, control);
    if (csv != nullptr) {
      append_text(*csv, figures_csv_header());
      stages.add<Observer>([&](const FrameState& frame) {
        append_text(*csv, figures_csv_row(frame.evidence.get<FrameFigures>()));
      });
    }
    report::CheckReporter* const reporter =
        page.is_wanted() ? &stages.add<report::CheckReporter>(rig, result.frame_rate) : nullptr;
    session.run(stages);
    if (reporter != nullptr) {
      page.write(reporter->report(session.views, result, control));
    }
  });
  files.commit();
  return result;
}

}  // namespace stereofuse
