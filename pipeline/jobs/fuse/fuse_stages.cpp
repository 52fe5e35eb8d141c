#include "pipeline/jobs/fuse/fuse_stages.hpp"
#include "calibration/correction/apply_correction.hpp"
#include "stereo/colour/colour_observer.hpp"
#include "stereo/colour/colour_options.hpp"
#include "stereo/colour/colour_stage.hpp"
#include "stereo/shots/shot_stage.hpp"

#include <algorithm>
#include <utility>

#include "core/statistics.hpp"
#include "fusion/registration/projection.hpp"
#include "pipeline/stream/front_end/colour_passes.hpp"
#include "stereo/render/render_plan.hpp"

namespace stereofuse {
namespace {

ColourOptions matching_for(FuseMethod method) {
  switch (method) {
    case FuseMethod::automatic:
      return {MatchMethod::automatic};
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

Rig rig_of(const SensorPair& pair) {
  const ViewInfo& detail = pair.fixed().info;
  const Homography& colour_from_detail = pair.registration().moving_from_fixed;
  return {detail.size,
          detail.pixel_aspect,
          detail.is_still,
          {2, {{0, 1, colour_from_detail}}},
          {beyond_overlap(pair.excluded[0], colour_from_detail),
           beyond_overlap(pair.excluded[1], inverse(colour_from_detail))},
          {.view = 1}};
}

/// Somewhat finer than the colour picture, so that the detail picture's edges can guide it, but
/// bounded.
Size blending_size(const SensorPair& pair, FuseMethod method) {
  constexpr double finer = 2;
  const ViewInfo& detail = pair.fixed().info;
  const bool is_guided = method == FuseMethod::automatic;
  const double max_area = (detail.is_still ? 1600 * 1200 : 512 * 288) * (is_guided ? 1 : 4);
  const double density =
      pixels_per_pixel(pair.registration().moving_from_fixed, pair.moving().info.size, detail.size);
  return proxy_size(detail.size,
                    static_cast<int>(std::min(max_area, static_cast<double>(detail.size.area()) *
                                                            square(finer * density))));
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
  void prepare(FrameState& frame) const override { frame.frames[1] = greyed(frame.frames[1]); }
};

struct Fusion {
  FuseMethod method;
  DetailKind kind;
  Homography colour_from_detail;
  Image<std::uint8_t> covered;  ///< At the size at which the views are blended.
  ColourPass look;

  void operator()(const FrameState& frame) const {
    static const Correction to_luma{
        .lut = Lut3d::sampling(2, [](Rgb colour) { return Rgb::grey(luma(colour)); }),
        .strength = 1};
    const Correction correction = method == FuseMethod::ycbcr
                                      ? to_luma
                                      : frame.solution.get<FrameColours>().views[0].correction();
    const Frame& viewport = frame.viewports[0];
    draw_views({frame.frames.data(), 1},
               {{Recolour{std::bind_front(apply_correction, std::cref(correction))}}}, {},
               frame.viewports);
    if (method == FuseMethod::automatic) {
      add_layer(blend_colour(overlay_of(viewport, frame.frames[1]), kind), viewport);
    } else if (method == FuseMethod::rgb_difference || method == FuseMethod::ycbcr) {
      add_layer((method == FuseMethod::ycbcr ? chroma_of : rgb_difference)(
                    overlay_of(viewport, frame.frames[1])),
                viewport);
    }
    look.apply(viewport, viewport);
  }

  [[nodiscard]] Overlay overlay_of(const Frame& detail, const Frame& colour) const {
    const Size size = covered.size();
    const double density = pixels_per_pixel(colour_from_detail, colour.size(), size);
    const auto needed_area = static_cast<int>(static_cast<double>(colour.size().area()) /
                                              square(std::max(density, 1.0)));
    return {make_proxy(detail, size),
            projected(make_proxy(colour, proxy_size(colour.size(), needed_area)),
                      colour_from_detail, size),
            covered};
  }
};

}  // namespace

OutputStage::Draw add_fuse_stages(Stages& stages, const SensorPair& pair, FuseMethod method,
                                  DetailKind kind, const ColourPass& look) {
  const Rig rig = rig_of(pair);
  if (kind == DetailKind::mono && method == FuseMethod::automatic) {
    stages.add<TonesOnly>();
  }
  stages.add<ShotStage>(rig, pair.schedule.analysis_interval);
  stages.add<ColourObserver>(rig, matching_for(method).method);
  stages.add<ColourStage>(matching_for(method), rig, pair.schedule);
  const Homography& colour_from_detail = pair.registration().moving_from_fixed;
  return Fusion{method, kind, colour_from_detail,
                coverage(colour_from_detail, blending_size(pair, method)), look};
}

}  // namespace stereofuse
