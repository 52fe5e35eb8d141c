#include "stereo/colour/colour_stage.hpp"

#include <limits>
#include <vector>
#include "stereo/colour/colour_observer.hpp"

namespace stereofuse {
namespace {

ColourModels models_of(const FrameColours& known) {
  ColourModels models;
  for (FrameColour colour : known.views) {
    // A correction that was too slight to make stays so.
    const float visibility = colour.strength > 0 ? std::numeric_limits<float>::max() : 0;
    colour.strength = 1;
    models.push_back(colour.from ? make_colour_model(colour.correction(), Rgb::grey(1), visibility)
                                 : nullptr);
  }
  return models;
}

}  // namespace

ColourStage::ColourStage(const ColourOptions& options, const Rig& rig, const Schedule& schedule,
                         const FrameColours& known)
    : tracker_(options, rig, schedule, models_of(known)),
      forgetting_(static_cast<float>(1 / (20 * schedule.frame_rate))),
      usual_agreements_(rig.graph.links.size()) {}

bool ColourStage::is_obstructed(const ColourEvidence& evidence) {
  constexpr float min_fraction_of_usual = 0.6F;
  constexpr float rising = 0.3F;
  if (evidence.role.starts_shot) {
    std::ranges::fill(usual_agreements_, 0.F);
  }
  bool is_any = false;
  for (std::size_t link = 0; link < evidence.agreements.size(); ++link) {
    if (const std::optional<float> agreement = evidence.agreements[link]) {
      float& usual = usual_agreements_[link];
      const bool is_low = *agreement < min_fraction_of_usual * usual;
      // What stays in front of a lens becomes usual in the end.
      usual = std::lerp(usual, *agreement,
                        is_low               ? forgetting_
                        : *agreement > usual ? rising
                                             : 20 * forgetting_);
      is_any = is_any || is_low;
    }
  }
  return is_any;
}

void ColourStage::accumulate(const FrameState& frame) {
  const std::shared_ptr<const ColourEvidence> evidence = frame.evidence.find<ColourEvidence>();
  if (held_.emplace_back(is_obstructed(*evidence))) {
    tracker_.push(std::make_shared<ColourEvidence>(FrameRole{frame.role.index}));
  } else {
    tracker_.push(evidence);
  }
}

void ColourStage::solve(FrameState& frame) {
  frame.solution.put(FrameColours{tracker_.pop()});
  if (held_.front()) {
    frame.evidence.put(HeldCorrection{});
  }
  held_.pop_front();
}

void add_stages(Stages& stages, const ColourOptions& options, const StageContext& context) {
  stages.add<ColourObserver>(context.rig, options.method);
  stages.add<ColourStage>(options, context.rig, context.schedule,
                          context.known.get<FrameColours>());
}

}  // namespace stereofuse
