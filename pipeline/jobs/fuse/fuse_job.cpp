#include "pipeline/jobs/fuse/fuse_job.hpp"

#include <algorithm>
#include <utility>

#include "core/statistics.hpp"
#include "fusion/registration/projection.hpp"
#include "pipeline/stream/front_end/colour_passes.hpp"
#include "stereo/render/draw_view.hpp"

namespace stereofuse {
namespace {

ColourOptions matching_for(FuseMethod method) {
  const auto matching = [](MatchMethod match) {
    return ColourOptions{.method = match, .reference = {.view = 1}};
  };
  switch (method) {
    case FuseMethod::automatic:
      return matching(MatchMethod::automatic);
    case FuseMethod::histogram:
      return matching(MatchMethod::histogram);
    case FuseMethod::reinhard:
      return matching(MatchMethod::reinhard);
    default:
      return matching(MatchMethod::none);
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

Rig rig_of(const SensorPair& pair, const Footage& footage) {
  const ViewInfo& detail = pair.fixed().info;
  const Homography& colour_from_detail = pair.registration().moving_from_fixed;
  return {detail.size,
          detail.pixel_aspect,
          detail.is_still,
          {2, {{0, 1, colour_from_detail}}},
          {beyond_overlap(footage.excluded[0], colour_from_detail),
           beyond_overlap(footage.excluded[1], inverse(colour_from_detail))}};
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

}  // namespace

FuseJob::FuseJob(const SensorPair& pair, const Footage& footage, FuseMethod method, DetailKind kind,
                 const Schedule& schedule, const JobControl& control)
    : method_(method),
      kind_(kind),
      colour_from_detail_(pair.registration().moving_from_fixed),
      rig_(rig_of(pair, footage)),
      look_ahead_(schedule.look_ahead()),
      covered_(coverage(colour_from_detail_, blending_size(pair, method))),
      shots_(schedule.analysis_interval, rig_.excluded, rig_.is_still),
      observer_(rig_, matching_for(method).method),
      tracker_(matching_for(method), rig_.graph, schedule),
      look_(pass_for(pair.look(), pair.fixed(), footage.format, control)) {}

FuseJob::Study FuseJob::glance(const FrameSet& set) const {
  // No table can give a mono picture its colours, so only its tones are matched.
  const bool tones_only = kind_ == DetailKind::mono && method_ == FuseMethod::automatic;
  Study study;
  study.frames.push_back(set.frames[0].share());
  study.frames.push_back(tones_only ? greyed(set.frames[1]) : set.frames[1].share());
  study.thumbnails = observer_.thumbnails(study.frames);
  return study;
}

void FuseJob::classify(const FrameSet& /*set*/, Study& study) {
  study.role = shots_.next(study.thumbnails);
}

void FuseJob::examine(const FrameSet& /*set*/, Study& study) const {
  study.colour = std::make_shared<ColourEvidence>(
      observer_.observe(std::exchange(study.frames, {}), study.thumbnails, study.role, nullptr));
}

void FuseJob::learn(const Study& study) {
  tracker_.push(study.colour);
  undecided_.push_back(study.colour);
}

FuseJob::Decision FuseJob::decide(const FrameSet& set) {
  if (watcher_) {
    watcher_(set.frames, *undecided_.front());
  }
  undecided_.pop_front();
  return tracker_.pop()[0];
}

Overlay FuseJob::overlay_of(const Frame& detail, const Frame& colour) const {
  const Size size = covered_.size();
  const double density = pixels_per_pixel(colour_from_detail_, colour.size(), size);
  const auto needed_area =
      static_cast<int>(static_cast<double>(colour.size().area()) / square(std::max(density, 1.0)));
  return {make_proxy(detail, size),
          projected(make_proxy(colour, proxy_size(colour.size(), needed_area)), colour_from_detail_,
                    size),
          covered_};
}

void FuseJob::draw(const FrameSet& set, const Decision& decision, const Canvas& canvas) const {
  static const Correction to_luma{
      .lut = Lut3d::sampling(2, [](Rgb colour) { return Rgb::grey(luma(colour)); }), .strength = 1};
  const Frame& viewport = canvas.viewports[0];
  draw_view(set.frames[0], method_ == FuseMethod::ycbcr ? to_luma : decision.correction(), nullptr,
            viewport);
  add_colour(set.frames[1], viewport);
  look_.apply(viewport, viewport);
}

void FuseJob::add_colour(const Frame& colour, const Frame& viewport) const {
  switch (method_) {
    case FuseMethod::automatic:
      return add_layer(blend_colour(overlay_of(viewport, colour), kind_), viewport);
    case FuseMethod::rgb_difference:
      return add_layer(rgb_difference(overlay_of(viewport, colour)), viewport);
    case FuseMethod::ycbcr:
      return add_layer(chroma_of(overlay_of(viewport, colour)), viewport);
    case FuseMethod::histogram:
    case FuseMethod::reinhard:
      return;
  }
}

}  // namespace stereofuse
