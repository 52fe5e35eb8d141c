#include "stereo/local/local_stage.hpp"

#include <algorithm>
#include <map>
#include <string>
#include "core/image/generate.hpp"
#include "fusion/flow/rough_map.hpp"
#include "stereo/colour/frame_colour.hpp"
#include "stereo/depth/row_flow.hpp"
#include "stereo/local/local_gate.hpp"

namespace stereofuse {
namespace {

/// A view that is matched locally, and the one that it is brought to.
struct Follower {
  int view = 0;
  int leader = 0;
  std::size_t link = 0;
};

/// Each view follows the densely linked one that is nearest to the reference, and comes after it.
std::vector<Follower> followers_in(const Rig& rig) {
  std::vector<Follower> followers;
  const std::vector<int> order = rig.graph.reached_from(rig.reference.view);
  for (auto view = order.begin(); view != order.end(); ++view) {
    const std::size_t found = followers.size();
    for (auto leader = order.begin(); leader != (rig.reference.midpoint ? order.end() : view);
         ++leader) {
      for (std::size_t i = 0; i < rig.graph.links.size() && followers.size() == found; ++i) {
        const Link& link = rig.graph.links[i];
        if (!link.is_sparse() &&
            std::minmax(link.first, link.second) == std::minmax(*view, *leader)) {
          followers.push_back({*view, *leader, i});
        }
      }
    }
  }
  return followers;
}

Proxy guide_for(const Frame& frame, Size cells, const Corrector& correct) {
  const Proxy seen = make_proxy(frame, cells);
  return generate(
      cells, [&](int x, int y) { return correct({seen(x, y), normalise(point(x, y), cells)}); });
}

struct LocalNeed {
  std::vector<float> strengths;  ///< How much of its field each follower gets.
  bool is_fitted = false;        ///< Else the fields are carried on from the frame before.
};

struct FittedFields {
  std::vector<LocalField> followers;
};

/// Only while a view needs a local match is a field fitted, from a correspondence of its own, and
/// carried along the motion between two fits.
class LocalStage final : public FrameStage {
 public:
  LocalStage(const LocalOptions& options, const StageContext& context)
      : rig_(context.rig),
        strength_(static_cast<float>(options.strength) * (rig_.reference.midpoint ? 0.5F : 1)),
        look_ahead_(context.schedule.analysis_interval),
        fit_interval_(context.schedule.frames_in(1.0 / 15)),
        followers_(followers_in(rig_)),
        last_strengths_(followers_.size()),
        previous_(followers_.size()) {
    // A solve has room for so many bytes a second, so many frames or views share fewer cells.
    constexpr float bytes_a_second = 170e3F;
    const float fields_a_second = static_cast<float>(context.schedule.frame_rate) *
                                  static_cast<float>(std::max<std::size_t>(followers_.size(), 1));
    max_bytes_ =
        static_cast<std::size_t>(rig_.is_still ? bytes_a_second : bytes_a_second / fields_a_second);
    const float area =
        rig_.is_still ? 960 * 640 : 256 * 144 * std::clamp(30 / fields_a_second, 0.25F, 1.F);
    size_ = proxy_size(rig_.picture, static_cast<int>(area));
    for (const Follower& follower : followers_) {
      gates_.emplace_back(rig_, context.schedule, follower.link);
    }
  }

  [[nodiscard]] int look_ahead() const override { return look_ahead_; }

  void accumulate(const FrameState& frame) override {
    for (LocalGate& gate : gates_) {
      gate.push(frame.evidence.find<ColourEvidence>());
    }
  }

  void solve(FrameState& frame) override {
    LocalNeed& need = frame.evidence.put(
        LocalNeed{.is_fitted = frame.role.starts_shot || ++frames_since_fit_ >= fit_interval_});
    const ViewCorrector global = corrector_of(frame.solution);
    for (std::size_t i = 0; i < followers_.size(); ++i) {
      const float strength = gates_[i].pop(global);
      need.strengths.push_back(frame.role.is_blank ? 0 : strength);
      need.is_fitted |= last_strengths_[i] == 0 && need.strengths[i] > 0;
    }
    last_strengths_ = need.strengths;
    frames_since_fit_ = need.is_fitted ? 0 : frames_since_fit_;
  }

  void refine(FrameState& frame) const override {
    const LocalNeed& need = frame.evidence.get<LocalNeed>();
    const ViewCorrector global = corrector_of(frame.solution);
    std::vector<LocalField>& fields =
        frame.evidence.put(FittedFields{std::vector<LocalField>(followers_.size())}).followers;
    std::map<int, Proxy> proxies;
    for (std::size_t i = 0; i < followers_.size(); ++i) {
      if (need.strengths[i] == 0) {
        continue;
      }
      const Follower& follower = followers_[i];
      const Corrector correct_own = std::bind_front(global, follower.view);
      if (!need.is_fitted) {
        fields[i].guide =
            guide_for(frame.frames[follower.view], grid_of(size_, cell_side), correct_own);
        continue;
      }
      const auto led =
          std::ranges::find(followers_, follower.leader, &Follower::view) - followers_.begin();
      const bool is_led =
          !rig_.reference.midpoint && led < std::ssize(fields) && need.strengths[led] > 0;
      fields[i] = fit_local_field(corrected(
          surfaces_of(follower, frame, proxies), correct_own, [&](const Observation& seen) {
            const Rgb colour = global(follower.leader, seen);
            return is_led ? mix(colour, fields[led](colour, seen.position), need.strengths[led])
                          : colour;
          }));
    }
  }

  void settle(FrameState& frame) override {
    const std::vector<float>& strengths = frame.evidence.get<LocalNeed>().strengths;
    std::vector<LocalField>& fields = frame.evidence.find<FittedFields>()->followers;
    LocalCorrections corrections{std::vector<CompactRatios>(rig_.graph.view_count)};
    DrawnFields drawn{std::vector<LocalField>(rig_.graph.view_count)};
    for (std::size_t i = 0; i < followers_.size(); ++i) {
      LocalField& field = fields[i];
      if (!field.guide.empty()) {
        if (field.log_ratios.empty()) {
          field = carried(previous_[i], std::move(field.guide));
        } else if (!frame.role.starts_shot && !previous_[i].guide.empty()) {
          steady(field, previous_[i], fit_interval_);
        }
        const CompactRatios& ratios = corrections.views[followers_[i].view] =
            CompactRatios::of(visible_ratios(field, strength_ * strengths[i]), max_bytes_);
        drawn.views[followers_[i].view] = {ratios.log_ratios, field.guide};
      }
      previous_[i] = std::move(field);
    }
    if (!std::ranges::all_of(corrections.views, &std::string::empty, &CompactRatios::bytes)) {
      frame.solution.put(std::move(corrections));
      frame.solution.put(std::move(drawn));
    }
  }

 private:
  static constexpr int cell_side = 2;

  /// `proxies` keeps each view's for the other followers.
  [[nodiscard]] SurfaceCells surfaces_of(const Follower& follower, const FrameState& frame,
                                         std::map<int, Proxy>& proxies) const {
    for (const int view : {follower.view, follower.leader}) {
      if (!proxies.contains(view)) {
        proxies[view] = make_proxy(frame.frames[view], size_);
      }
    }
    const Link& link = rig_.graph.links[follower.link];
    const CoordinateMap& forward = rough_map_of(link, frame);
    const CoordinateMap rough = follower.view == link.first ? forward : inverse_of(forward);
    const Proxy& own = proxies[follower.view];
    const Proxy& target = proxies[follower.leader];
    const RowSearch search =
        rig_.is_still ? RowSearch{.is_still = true} : RowSearch{size_.width * size_.height};
    SurfaceCells cells =
        pair_surfaces(own, target, stereo_correspondence(own, target, search, rough), cell_side);
    exclude(cells, rig_.excluded[follower.view], rig_.excluded[follower.leader]);
    return cells;
  }

  const Rig& rig_;
  float strength_;
  int look_ahead_;
  int fit_interval_;
  Size size_;
  std::size_t max_bytes_ = 0;
  std::vector<Follower> followers_;
  int frames_since_fit_ = 0;           ///< For `solve`.
  std::vector<LocalGate> gates_;       ///< For `solve`.
  std::vector<float> last_strengths_;  ///< For `solve`.
  std::vector<LocalField> previous_;   ///< For `settle`.
};

}  // namespace

void LocalCorrections::add_to(RenderPlan& plan, const LocalOptions& /*options*/) const {
  for (std::size_t view = 0; view < views.size(); ++view) {
    if (!views[view].bytes.empty()) {
      plan[view].emplace_back(
          Recolour{std::bind_front(apply_local_ratios, views[view].log_ratios)});
    }
  }
}

ViewCorrector corrector_of(const FrameSolution& solution) {
  return [colours = solution.find<FrameColours>(), fields = solution.find<DrawnFields>()](
             int view, const Observation& seen) {
    const bool is_corrected = colours && colours->views[view].strength != 0;
    const Rgb colour =
        is_corrected ? colours->views[view].applied(seen.colour, seen.position) : seen.colour;
    return fields && !fields->views[view].log_ratios.empty()
               ? fields->views[view](colour, seen.position)
               : colour;
  };
}

void add_stages(Stages& stages, const LocalOptions& options, const StageContext& context) {
  if (options.strength > 0) {
    stages.add<LocalStage>(options, context);
  }
}

}  // namespace stereofuse
