#include "pipeline/jobs/fuse/fuse_stages.hpp"

#include <algorithm>
#include <utility>

#include "calibration/correction/apply_correction.hpp"
#include "fusion/blend/inset_detail.hpp"
#include "fusion/blend/missing_detail.hpp"
#include "fusion/registration/projection.hpp"
#include "pipeline/jobs/fuse/registration_stage.hpp"
#include "pipeline/jobs/fuse/surface_stage.hpp"
#include "stereo/colour/colour_observer.hpp"
#include "stereo/colour/colour_options.hpp"
#include "stereo/colour/colour_stage.hpp"
#include "stereo/render/render_plan.hpp"
#include "stereo/shots/shot_stage.hpp"

namespace stereofuse {
namespace {

ColourOptions matching_for(const FusePlan& plan) {
  switch (plan.method) {
    case FuseMethod::automatic:
      // No second eye is shown, so the colour camera's coding noise is not worth following.
      return {
          .method = plan.tones == ToneRelation::alike ? MatchMethod::automatic : MatchMethod::none,
          .gain_jitter = 0.005F};
    case FuseMethod::histogram:
      return {MatchMethod::histogram};
    case FuseMethod::reinhard:
      return {MatchMethod::reinhard};
    default:
      return {MatchMethod::none};
  }
}

/// Adds to `excluded` what the other view does not see.
ExclusionMask beyond_overlap(const ExclusionMask& excluded, const Homography& other_from_own) {
  const Size size{160, 120};
  const Image<std::uint8_t> covered = coverage(other_from_own, size);
  Image<float> left_out(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      left_out(x, y) = covered(x, y) == 0 || excluded.covers(normalise(point(x, y), size)) ? 1 : 0;
    }
  }
  return ExclusionMask(left_out);
}

Rig rig_of(const SensorPair& pair, const FusePlan& plan) {
  const ViewInfo& detail = pair.views[plan.detail].info;
  const Homography& second_from_first = pair.registration().moving_from_fixed;
  return {detail.size,
          detail.pixel_aspect,
          pair.fixed().info.is_still,
          {2, {{0, 1, second_from_first}}},
          {beyond_overlap(pair.excluded[0], second_from_first),
           beyond_overlap(pair.excluded[1], inverse(second_from_first))},
          {.view = plan.colour()}};
}

/// The frame's luma in all three channels, no larger than the colour match needs.
Frame greyed(const Frame& frame) {
  constexpr int area = 640 * 480;
  const Image<float> grey = make_grey_proxy(frame, proxy_size(frame.size(), area));
  const Frame small(grey.size(), PixelFormat::srgb(16));
  for (int y = 0; y < grey.height(); ++y) {
    std::transform(&grey(0, y), &grey(0, y) + grey.width(), small.plane(0).row<std::uint16_t>(y),
                   [](float level) { return static_cast<std::uint16_t>(level * 65535); });
  }
  return {small.size(),
          small.format(),
          {small.plane(0), small.plane(0), small.plane(0)},
          small.owner()};
}

/// No table can give a mono picture its colours, so only its tones are matched.
class TonesOnly final : public FrameStage {
 public:
  explicit TonesOnly(int colour_view) : view_(colour_view) {}
  void prepare(FrameState& frame) const override {
    frame.frames[view_] = greyed(frame.frames[view_]);
  }

 private:
  int view_;
};

struct Fusion {
  const SensorPair& pair;
  FusePlan plan;
  ColourPass look;

  void operator()(const FrameState& frame) const {
    const Frame& viewport = frame.viewports[0];
    const Frame& colour = frame.frames[plan.colour()];
    const auto& registration = frame.evidence.get<FrameRegistration>();
    if (plan.frame == SensorRole::colour) {
      const Frame matched(frame.frames[plan.detail].size(), viewport.format());
      draw_matched_detail(frame, matched);
      inset_detail(matched, colour, registration.from(plan.colour()), plan.tones,
                   {flow_area_for(pair), pair.fixed().info.is_still ? 5 : 1}, viewport);
    } else {
      draw_matched_detail(frame, viewport);
      if (plan.method == FuseMethod::rgb_difference || plan.method == FuseMethod::ycbcr) {
        add_layer((plan.method == FuseMethod::ycbcr ? chroma_of : rgb_difference)(overlay_of(
                      viewport, colour, registration.from(plan.detail), blending_size())),
                  viewport);
      } else if (plan.method == FuseMethod::automatic &&
                 (plan.detail_is_mono || plan.tones == ToneRelation::unlike)) {
        add_colour(colour, *frame.evidence.find<ColourSource>(), viewport);
      }
    }
    look.apply(viewport, viewport);
  }

  void draw_matched_detail(const FrameState& frame, const Frame& target) const {
    static const Correction to_luma{
        .lut = Lut3d::sampling(2, [](Rgb colour) { return Rgb::grey(luma(colour)); }),
        .strength = 1};
    const Correction correction =
        plan.method == FuseMethod::ycbcr || plan.tones == ToneRelation::unlike
            ? to_luma
            : frame.solution.get<FrameColours>().views[plan.detail].correction();
    RenderPlan operations{{Recolour{std::bind_front(apply_correction, std::cref(correction))}}};
    if (const auto field = frame.evidence.find<LocalField>()) {
      operations[0].emplace_back(
          Recolour{std::bind_front(apply_local_ratios, std::cref(field->log_ratios))});
    }
    draw_views({&frame.frames[plan.detail], 1}, operations, {}, {&target, 1});
  }

  /// A video's chroma has a quarter of its pixels, and needs little more than its source has.
  [[nodiscard]] Size blending_size() const {
    constexpr int min_area = 640 * 360;
    const ViewInfo& colour = pair.views[plan.colour()].info;
    const auto needed = static_cast<int>(std::min(
        plan.size.area() / 4,
        colour.format.plane_size(colour.size, plan.tones == ToneRelation::alike ? 1 : 0).area() *
            7 / 4));
    return overlay_size(pair, plan,
                        pair.fixed().info.is_still ? 2048 * 1536 : std::max(min_area, needed));
  }

  void add_colour(const Frame& colour, ColourSource& source, const Frame& viewport) const {
    const bool is_alike = plan.tones == ToneRelation::alike;
    source.blending_size = blending_size();
    const Size needed =
        source_size_for(source.map.other_from_own, colour.size(), source.blending_size);
    const Size chroma =
        pair.views[plan.colour()].info.format.plane_size(colour.size(), is_alike ? 1 : 0);
    source.colour = make_proxy(colour, proxy_size(needed, static_cast<int>(chroma.area())));
    Image<float> sharp = is_alike ? Image<float>() : make_grey_proxy(viewport, viewport.size());
    colourise(source, viewport);
    if (!is_alike) {
      add_missing_detail(std::move(sharp), Image<float>({1, 1}, 1), plan.tones, 1, viewport);
    }
  }
};

}  // namespace

OutputStage::Draw add_fuse_stages(Stages& stages, const SensorPair& pair, const FusePlan& plan,
                                  const ColourPass& look) {
  const Rig rig = rig_of(pair, plan);
  const bool is_automatic = plan.method == FuseMethod::automatic;
  stages.add<RegistrationStage>(pair);
  if (plan.detail_is_mono && is_automatic) {
    stages.add<TonesOnly>(plan.colour());
  }
  stages.add<ShotStage>(rig, pair.schedule.analysis_interval);
  stages.add<ColourObserver>(rig, matching_for(plan).method);
  stages.add<ColourStage>(matching_for(plan), rig, pair.schedule);
  if (is_automatic && plan.frame == SensorRole::detail) {
    stages.add<SurfaceStage>(pair, plan);
  }
  return Fusion{pair, plan, look};
}

}  // namespace stereofuse
