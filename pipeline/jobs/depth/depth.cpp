#include "pipeline/jobs/depth/depth.hpp"

#include <fmt/format.h>
#include <cmath>
#include "core/thread_limit.hpp"
#include "pipeline/io/output/output_projection.hpp"
#include "pipeline/jobs/depth/map_writer.hpp"
#include "pipeline/stream/parallax_survey.hpp"
#include "stereo/alignment/alignment_stage.hpp"
#include "stereo/alignment/lens_warp.hpp"
#include "stereo/depth/disparity_stage.hpp"
#include "stereo/depth/placed_views.hpp"
#include "stereo/shots/shot_stage.hpp"

namespace stereofuse {
namespace {

/// Aligned, but not zoomed, so that the map lies on the left view unless the baseline is tilted.
Placing placing_on_left(const DepthMapOptions& options) {
  return [&options](const FrameSolution& solution) {
    RenderPlan plan(2);
    if (const auto lenses = solution.find<LensWarp>()) {
      lenses->add_to(plan, projection_for(options.output, lenses->lenses->views[0]));
    } else {
      PairWarp warp = solution.get<PairWarp>();
      warp.crop = {};
      plan = {{Resample{warp.source_from_output(PairWarp::Side::first)}},
              {Resample{warp.source_from_output(PairWarp::Side::second)}}};
    }
    return plan;
  };
}

/// Gives each frame the left view's steady map at the output's size.
class FullMapStage final : public FrameStage {
 public:
  FullMapStage(Placing placing, Size size) : placing_(std::move(placing)), size_(size) {}

  void render(FrameState& frame) const override {
    DisparityMap& map = frame.evidence.put(frame.evidence.get<RecentDisparity>().steady(0));
    if (map.disparity.size() != size_) {
      map = enlarged(map, placed_view(frame.frames[0], placing_(frame.solution)[0], size_));
    }
  }

 private:
  Placing placing_;
  Size size_;
};

MapScale scale_of(const ParallaxSurvey& survey, int width) {
  const ParallaxRange range = survey.range().value_or(ParallaxRange{-2, 2}).with_margins();
  return {std::floor(double{range.far} * -width / 100.0),
          std::ceil(double{range.near} * -width / 100.0)};
}

}  // namespace

std::string summary_of(const DepthMapResult& result) {
  return fmt::format("Both views confirm {:.0f}% of the map\n", 100 * result.confirmed_fraction) +
         (result.scale
              ? fmt::format("Its scale runs from {:g} to {:g} pixels of disparity, far to near\n",
                            result.scale->black, result.scale->white)
              : "") +
         summary_of(result.output) + (result.confidence ? summary_of(*result.confidence) : "");
}

DepthMapResult map_depth(const DepthMapOptions& options, const JobControl& control) {
  if (!options.confidence.empty() && std::filesystem::weakly_canonical(options.confidence) ==
                                         std::filesystem::weakly_canonical(options.output.path)) {
    throw UsageError("`confidence` needs a name of its own");
  }
  const Cameras cameras = open_cameras(options.input, options.front_end, control);
  check_has_depth(cameras.views, options.output, "a depth map");
  const Session session(
      cameras,
      {options.excerpt, options.sync, {}, options.output.path, {}, {GapHandling::flat, true}},
      control);
  MapWriter writer(options.output, options.is_coloured ? Palette::colours : Palette::grey,
                   session.views, session.timeline, control);
  std::optional<MapWriter> confidence;
  if (!options.confidence.empty()) {
    confidence.emplace(
        OutputOptions{.path = options.confidence,
                      .overwrite = options.output.overwrite,
                      .audio = {AudioChoice::Kind::none},
                      .projection = projection_for(options.output, session.views[0].lens)},
        Palette::grey, session.views, session.timeline, control);
  }
  DepthMapResult result;
  with_thread_limit(control, [&] {
    const Rig rig = session.survey();
    Findings findings{.views = std::vector<ViewResult>(2)};
    const FrameSolution known;
    const StageContext context{rig, session.schedule, known, findings, control};
    const Placing placing = placing_on_left(options);
    if (writer.needs_scale()) {
      result.scale = options.scale
                         ? *options.scale
                         : scale_of(survey_parallax(session, options.alignment, context, placing),
                                    writer.size().width);
    }
    const int area = rig.is_still ? still_match_area : 960 * 540;
    RecentDisparity recent;
    Stages stages;
    stages.add<ShotStage>(rig, session.schedule.analysis_interval, &findings.shots);
    add_stages(stages, options.alignment, context);
    stages.add<DisparityStage>(placing, DisparitySizes{area, proxy_size(writer.size(), area)},
                               recent);
    stages.add<FullMapStage>(placing, writer.size());
    stages.add<Observer>([&](const FrameState& frame) {
      const auto& map = frame.evidence.get<DisparityMap>();
      writer.write(map.disparity, result.scale.value_or(MapScale()));
      if (confidence) {
        confidence->write(map.confidence, {});
      }
    });
    const auto& confirmation = stages.add<ConfirmationObserver>(control);
    session.run(stages);
    result.confirmed_fraction = confirmation.confirmed_fraction();
  });
  result.output = writer.finish();
  if (confidence) {
    result.confidence = confidence->finish();
  }
  return result;
}

}  // namespace stereofuse
