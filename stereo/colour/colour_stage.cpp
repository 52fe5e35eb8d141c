#include "stereo/colour/colour_stage.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <limits>
#include <string>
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

/// Sums up what the match leaves, and warns of views that it never reached.
class ColourAccumulator final : public FrameStage {
 public:
  ColourAccumulator(MatchMethod method, const StageContext& context)
      : context_(context), is_matched_(context.rig.graph.view_count, method == MatchMethod::none) {
    is_matched_[context.rig.reference.view] = true;
  }

  void deliver(const FrameState& frame) override {
    const std::vector<FrameColour>& colours = frame.solution.get<FrameColours>().views;
    const std::vector<ColourPairs>& pairs = frame.evidence.get<ColourEvidence>().fine;
    for (std::size_t link = 0; link < pairs.size(); ++link) {
      if (const auto difference =
              mean_difference(pairs[link], context_.rig.graph.links[link], colours)) {
        mean_.add(*difference, static_cast<double>(pairs[link].size()));
      }
    }
    for (std::size_t view = 0; view < colours.size(); ++view) {
      is_matched_[view] = is_matched_[view] || colours[view].from;
    }
  }

  void finish() override {
    Findings& findings = context_.findings;
    findings.colour_difference = mean_.value();
    for (const Link& link : context_.rig.graph.links) {
      findings.links.push_back(
          {{link.first, link.second}, link.is_sparse() ? LinkKind::sparse : LinkKind::dense});
    }
    std::vector<std::string> unmatched;
    for (std::size_t view = 0; view < is_matched_.size(); ++view) {
      if (!is_matched_[view]) {
        unmatched.push_back(findings.views[view].name);
      }
    }
    if (!unmatched.empty()) {
      context_.control.warn(
          fmt::format("{}: too little in common with the {}; {} colours are left as they are",
                      fmt::join(unmatched, ", "),
                      is_matched_.size() == 2 ? "other view" : "reference or any view linked to it",
                      unmatched.size() == 1 ? "its" : "their"));
    }
  }

 private:
  StageContext context_;
  std::vector<bool> is_matched_;
  RunningMean mean_;
};

}  // namespace

ColourStage::ColourStage(const ColourOptions& options, const Rig& rig, const Schedule& schedule,
                         const FrameColours& known)
    : tracker_(options, rig, schedule, models_of(known)), look_ahead_(schedule.look_ahead()) {}

void add_stages(Stages& stages, const ColourOptions& options, const StageContext& context) {
  stages.add<ColourObserver>(context.rig, options.method);
  stages.add<ColourStage>(options, context.rig, context.schedule,
                          context.known.get<FrameColours>());
  stages.add<ColourAccumulator>(options.method, context);
}

}  // namespace stereofuse
