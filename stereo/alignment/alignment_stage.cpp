#include "stereo/alignment/alignment_stage.hpp"

#include <cmath>
#include <memory>
#include <optional>
#include <vector>
#include "core/statistics.hpp"
#include "stereo/alignment/alignment_fit.hpp"
#include "stereo/alignment/alignment_tracker.hpp"

namespace stereofuse {
namespace {

class AlignmentStage final : public FrameStage {
 public:
  AlignmentStage(const AlignmentOptions& options, const StageContext& context)
      : context_(context),
        measures_(options.needs_matches()),
        tracker_(options, PictureShape::of(context.rig.picture, context.rig.pixel_aspect),
                 context.rig.reference.view, context.schedule,
                 context.known.get<PairWarp>().misalignment) {}

  void accumulate(const FrameState& frame) override {
    tracker_.push(measures_ ? frame.evidence.find<GeometryEvidence>()
                            : std::make_shared<GeometryEvidence>(frame.role));
  }
  void solve(FrameState& frame) override { frame.solution.put(tracker_.pop()); }

  void deliver(const FrameState& frame) override {
    const auto& warp = frame.solution.get<PairWarp>();
    Shot& shot = context_.findings.shots.back();
    shot.zoom = std::max<double>(shot.zoom, 1 / warp.crop.scale);
    shot.convergence_percent = warp.parallax == 0 ? 0 : 50 * warp.eye_sign() * warp.parallax;
    if (const std::optional<AlignmentFit>& fit = frame.evidence.get<GeometryEvidence>().fit) {
      const auto pixels = [&](const Misalignment& corrected) {
        std::vector<float> sizes;
        sizes.reserve(fit->inliers.size());
        for (const PointMatch& match : fit->inliers) {
          sizes.push_back(std::abs(corrected.disparity(match).y));
        }
        return median(std::move(sizes)) * warp.shape.pixels_in_unit;
      };
      disparity_.add({pixels({}), pixels(warp.misalignment) / warp.crop.scale}, 1);
    }
  }

  void finish() override {
    context_.findings.vertical_disparity = disparity_.value();
    if (measures_ && !disparity_.value()) {
      context_.control.warn(
          "too few points match between the views to measure their geometry, so it is left alone");
    }
  }

  [[nodiscard]] int look_ahead() const override { return context_.schedule.look_ahead(); }

 private:
  StageContext context_;
  bool measures_;
  AlignmentTracker tracker_;
  RunningMean disparity_;
};

}  // namespace

void add_stages(Stages& stages, const AlignmentOptions& options, const StageContext& context) {
  if (context.rig.graph.view_count != 2) {
    return;
  }
  if (options.needs_matches()) {
    stages.add<GeometryObserver>(context.rig);
  }
  stages.add<AlignmentStage>(options, context);
}

}  // namespace stereofuse
