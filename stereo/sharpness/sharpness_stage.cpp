#include "stereo/sharpness/sharpness_stage.hpp"

#include <algorithm>
#include <cmath>
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/sharpness/sharpen.hpp"
#include "stereo/sharpness/sharpness_tracker.hpp"

namespace stereofuse {
namespace {

class SharpnessStage final : public FrameStage {
 public:
  SharpnessStage(const SharpnessOptions& options, const StageContext& context)
      : context_(context), tracker_(options.limit, context.rig.picture.height, context.schedule) {}

  void measure(FrameState& frame) const override {
    frame.evidence.put(
        observe_sharpness(frame.frames, frame.role, frame.evidence.get<ColourEvidence>().fine));
  }
  void accumulate(const FrameState& frame) override {
    tracker_.push(frame.evidence.find<SharpnessEvidence>());
  }
  void solve(FrameState& frame) override { frame.solution.put(PairBlur{tracker_.pop()}); }

  void deliver(const FrameState& frame) override {
    const double pixels = double{frame.solution.get<PairBlur>().blur} * context_.rig.picture.height;
    for (const int view : {0, 1}) {
      double& mean = context_.findings.views[view].blur_undone;
      mean += (std::max(0.0, view == 0 ? -pixels : pixels) - mean) /
              static_cast<double>(frame.role.index + 1);
    }
  }

  [[nodiscard]] int look_ahead() const override { return context_.schedule.look_ahead(); }

 private:
  StageContext context_;
  SharpnessTracker tracker_;
};

}  // namespace

void PairBlur::add_to(RenderPlan& plan, const SharpnessOptions& /*options*/) const {
  if (blur != 0 && plan.size() == 2) {
    plan[blur > 0 ? 1 : 0].emplace_back(Filter{[fraction = std::abs(blur)](const Frame& frame) {
      return sharpened(frame, fraction * static_cast<float>(frame.size().height));
    }});
  }
}

void add_stages(Stages& stages, const SharpnessOptions& options, const StageContext& context) {
  if (options.automatic) {
    stages.add<SharpnessStage>(options, context);
  }
}

}  // namespace stereofuse
